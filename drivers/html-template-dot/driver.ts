import { FamilyDriver } from '../html-template/driver.js';

/** Perl's HTML::Template::Pluggable, with HTML::Template::Plugin::Dot. */
export default class HtmlTemplateDotDriver extends FamilyDriver {
  static override readonly type = 'html-template-dot';
  static override readonly flavour = 'dot';
  static override readonly embedTagName = ['cgiapp', 'cgiapp_embed'];
}
