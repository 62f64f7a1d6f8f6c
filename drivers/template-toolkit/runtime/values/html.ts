import { encodeEntities } from '../../../../src/perl/entities.js';
import { percentEncode } from '../../../../src/perl/escape.js';
import { perlSplit } from '../../../../src/perl/patterns.js';
import { escapable } from './sizes.js';

const NOT_A_WORD = /[^\w ]/g;
const NEWLINES = /\n/g;

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
};

function withEntities(text: string, special: RegExp): string {
  return escapable(text, special).replace(special, (character) => ENTITIES[character] ?? character);
}

export function html(text: string): string {
  return withEntities(text, /[&<>"]/g);
}

export function xml(text: string): string {
  return withEntities(text, /[&<>"']/g);
}

export function htmlEntity(text: string): string {
  return encodeEntities(escapable(text, NOT_A_WORD));
}

export function htmlPara(text: string): string {
  return `<p>\n${perlSplit(escapable(text, NEWLINES), '(?:\\r?\\n){2,}').join('\n</p>\n\n<p>\n')}</p>\n`;
}

export function htmlBreak(text: string): string {
  return escapable(text, NEWLINES).replace(/(\r?\n){2,}/g, '$1<br />$1<br />$1');
}

export function htmlLineBreak(text: string): string {
  return escapable(text, NEWLINES).replace(/\r?\n/g, '<br />$&');
}

export function uri(text: string): string {
  return percentEncode(escapable(text, /\W/g), /[^\w.!~*'()-]+/gu);
}

export function url(text: string): string {
  return percentEncode(escapable(text, /\W/g), /[^\w.!~*'();/?:@&=+$,-]+/gu);
}
