import { FamilyDriver } from './driver.js';

/** Perl's HTML::Template. */
export default class HtmlTemplateDriver extends FamilyDriver {
  static override readonly type = 'html-template';
}
