import { Driver, SafeHtml, TemplateSyntaxError } from 'anytemplate';
import { testDriverContract } from 'anytemplate/testing';
import { test } from 'vitest';

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A driver on the public API alone: `«name»`, `«include file»` and `«embed component param»`. */
class GuillemetDriver extends Driver {
  static type = 'guillemet';
  static extensions = ['.gui'];

  compile(source) {
    const unclosed = source.text.search(/«[^»]*$/);
    if (unclosed !== -1) {
      throw new TemplateSyntaxError('Unclosed tag', { place: { source, offset: unclosed } });
    }
    const includes = () =>
      [...source.text.matchAll(/«include (.*?)»/g)].map((match) => ({
        name: match[1],
        place: { source, offset: match.index },
      }));
    const render = (params, context) =>
      source.text.replace(/«(.*?)»/g, (_, tag) => this.evaluate(tag, source, params, context));
    return { render, includes };
  }

  evaluate(tag, source, params, context) {
    const [word, name, argument] = tag.split(' ');
    if (word === 'embed') return context.embed(name, ['x y', params[argument]]);
    if (word === 'include') {
      const { compiled } = context.include(name, source);
      return context.within(name, () => compiled.render(params, context));
    }
    const value = params[word] ?? '';
    if (value instanceof SafeHtml || this.escape === 'none') return value;
    return String(value).replace(/[&<>"]/g, (character) => ENTITIES[character]);
  }
}

testDriverContract(test, {
  driver: GuillemetDriver,
  templates: {
    variable: '<p>«name»</p>',
    include: (name) => `<div>«include ${name}»</div>`,
    embed: (tag) => `<div>«${tag} card id»</div>`,
    layout: '<main>«body»</main>',
    syntaxError: 'one\ntwo\n«three',
  },
});
