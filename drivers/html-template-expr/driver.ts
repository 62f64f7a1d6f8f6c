import { FamilyDriver } from '../html-template/driver.js';

/** Perl's HTML::Template::Expr. */
export default class HtmlTemplateExprDriver extends FamilyDriver {
  static override readonly type = 'html-template-expr';
  static override readonly flavour = 'expr';
}
