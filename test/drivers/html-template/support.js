import { createTemplates } from 'anytemplate';

export const PERL_TYPES = ['html-template', 'html-template-expr', 'html-template-dot'];
export const ALL_TYPES = ['native', ...PERL_TYPES];

export function viewsOf(type, options = {}, config = {}) {
  return createTemplates({ type, drivers: { [type]: options }, ...config });
}

/** A function that fills a string with this type, under this config. */
export function fillerOf(type, base = {}) {
  return (string, params, options, config) =>
    viewsOf(type, options, { ...base, ...config }).fill({ string }, params);
}

export const loopOver = (name, body) => `<TMPL_LOOP ${name}>${body}</TMPL_LOOP>`;
export const choice = (subject) => `<TMPL_IF ${subject}>T<TMPL_ELSE>F</TMPL_IF>`;

export class Person {
  #last = 'Lovelace';
  first = 'Ada';

  get fullName() {
    return `${this.first} ${this.#last}`;
  }

  get employer() {
    throw new Error('unemployed');
  }

  greet(word = 'Hi', whom = this.first) {
    return `${word}, ${whom}`;
  }
}
