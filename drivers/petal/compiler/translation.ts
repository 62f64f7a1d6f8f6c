import { readProperty } from '../../../src/compiler/runtime/properties.js';
import { isA } from '../../../src/core/driver-kit.js';
import type { TranslationService } from '../options.js';
import { splitName, splitStatement } from '../parser/inline.js';
import { attributesIn, type Token, tokensOf } from '../parser/output-tokens.js';

export const DEFAULT_DOMAIN = 'default';
const NAMESPACE = 'http://xml.zope.org/namespaces/i18n';

function entryOf(catalogue: unknown, key: string): unknown {
  return isA(catalogue, Map) ? catalogue.get(key) : readProperty(catalogue, key);
}

export function translationOf(
  service: TranslationService | undefined,
  id: string,
  domain: string,
): string | undefined {
  if (id === '') return undefined;
  const translate = typeof service === 'function' ? service : readProperty(service, 'maketext');
  const catalogue = entryOf(service, domain);
  const text: unknown =
    typeof translate === 'function'
      ? translate.call(service, id, domain)
      : entryOf(typeof catalogue === 'object' ? catalogue : service, id);
  return typeof text === 'string' && text !== '' ? text : undefined;
}

function collapsed(text: string): string {
  return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
}

/** What an element hands down to its descendants. */
interface Setting {
  prefix: string;
  domain: string;
}

/** A child of an element, after translation. Only text has no name. */
interface Child {
  readonly html: string;
  readonly name: string | undefined;
}

function htmlOf(children: readonly Child[]): string {
  return children.map(({ html }) => html).join('');
}

/** The pass over a finished page. It copies whatever has no `i18n:` attribute as it stands. */
class Translator {
  constructor(
    private readonly tokens: readonly Token[],
    private readonly service: TranslationService,
  ) {}

  children(from: number, to: number, setting: Setting): Child[] {
    const children: Child[] = [];
    let position = 0;
    for (let index = from; index < to; index++) {
      const token = this.tokens[index] as Token;
      if (token.type === 'text') {
        children.push({ html: token.text, name: undefined });
        continue;
      }
      const end = token.end !== undefined && token.end < to ? token.end : index;
      const { html, name } = this.element(index, end, setting);
      children.push({ html, name: name || String(position + 1) });
      position++;
      index = end;
    }
    return children;
  }

  private element(start: number, end: number, inherited: Setting): Child {
    const token = this.tokens[start] as Token;
    const attributes = attributesIn(token);
    const count = attributes.size;
    const setting = { ...inherited };
    for (const [key, value] of attributes) {
      if (value !== NAMESPACE || !key.startsWith('xmlns:')) continue;
      setting.prefix = key.slice('xmlns:'.length);
      attributes.delete(key);
    }
    const [domain, translated, id, name] = ['domain', 'attributes', 'translate', 'name'].map(
      (word) => {
        const value = attributes.get(`${setting.prefix}:${word}`);
        attributes.delete(`${setting.prefix}:${word}`);
        return value;
      },
    );
    setting.domain = domain || setting.domain;
    const isChanged = attributes.size < count;
    this.translateAttributes(translated ?? '', attributes, setting.domain);
    const startTag = isChanged ? rebuilt(token, attributes) : token.text;
    if (end === start) return { html: startTag, name };
    const children = this.children(start + 1, end, setting);
    const content =
      id === undefined ? htmlOf(children) : this.content(id, children, setting.domain);
    return { html: startTag + content + this.tokens[end]?.text, name };
  }

  private translateAttributes(
    list: string,
    attributes: Map<string, string | undefined>,
    domain: string,
  ): void {
    for (const [name, id] of splitStatement(list).map(splitName)) {
      const text = translationOf(this.service, id || collapsed(attributes.get(name) ?? ''), domain);
      if (text !== undefined) attributes.set(name, text);
    }
  }

  private content(givenId: string, children: readonly Child[], domain: string): string {
    const named = new Map(children.map(({ name, html }) => [name, html]));
    const message = collapsed(
      children.map(({ name, html }) => (name === undefined ? html : `\${${name}}`)).join(''),
    );
    // Text that reads like a child's name came from a param, and must not become that child.
    const isAmbiguous = children.some(
      ({ name, html }) => name === undefined && withChildren(html, named) !== html,
    );
    const id = givenId || (isAmbiguous ? '' : message);
    const text = translationOf(this.service, id, domain);
    if (text === undefined && isAmbiguous) return htmlOf(children);
    return withChildren(text ?? message, named);
  }
}

function withChildren(text: string, named: ReadonlyMap<string | undefined, string>): string {
  return text.replace(
    /\$\{([^${}]*)\}|\$([A-Za-z_][\w.:/]+)/g,
    (whole, braced: string | undefined, bare: string) => named.get(braced ?? bare) ?? whole,
  );
}

function rebuilt(
  { name, text }: Token,
  attributes: ReadonlyMap<string, string | undefined>,
): string {
  const written = Array.from(attributes, ([key, value]) =>
    value === undefined ? ` ${key}` : ` ${key}="${value.replaceAll('"', '&quot;')}"`,
  );
  return `<${name}${written.join('')}${text.endsWith('/>') ? ' />' : '>'}`;
}

export function translatePage(page: string, service: TranslationService): string {
  if (!page.includes('i18n')) return page;
  const tokens = tokensOf(page);
  const setting = { prefix: 'i18n', domain: DEFAULT_DOMAIN };
  return htmlOf(new Translator(tokens, service).children(0, tokens.length, setting));
}
