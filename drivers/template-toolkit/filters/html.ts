import { encodeEntities } from '../../../src/engine/runtime/entities.js';
import { percentEncode } from '../../../src/engine/runtime/escape.js';
import { perlSplit } from '../../../src/engine/runtime/perl-regex.js';
import { substitute } from '../runtime/patterns.js';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

function entityFor([character]: RegExpExecArray): string {
  return ENTITIES[character] ?? character;
}

export function html(text: string): string {
  return /[&<>"]/.test(text) ? substitute(text, /[&<>"]/g, entityFor) : text;
}

export function xml(text: string): string {
  return substitute(text, /[&<>"']/g, entityFor);
}

export function htmlEntity(text: string): string {
  return encodeEntities(text);
}

export function htmlPara(text: string): string {
  return `<p>\n${perlSplit(text, '(?:\\r?\\n){2,}').join('\n</p>\n\n<p>\n')}</p>\n`;
}

export function htmlBreak(text: string): string {
  return text.replace(/(\r?\n){2,}/g, '$1<br />$1<br />$1');
}

export function htmlLineBreak(text: string): string {
  return text.replace(/\r?\n/g, '<br />$&');
}

export function uri(text: string): string {
  return percentEncode(text, /[^\w.!~*'()-]+/gu);
}

export function url(text: string): string {
  return percentEncode(text, /[^\w.!~*'();/?:@&=+$,-]+/gu);
}
