import { isPlainObject } from '../../config/values.js';
import { withoutScriptEnds } from './function-text.js';

export type KeyPath = readonly string[];

export function textLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .replaceAll('\u2028', '\\u2028')
    .replaceAll('\u2029', '\\u2029');
  return withoutScriptEnds(escaped);
}

export function objectText(entries: Iterable<[key: string, code: string]>, indent: string): string {
  const keyText = (key: string): string => {
    if (key === '__proto__') return `[${textLiteral(key)}]`;
    return /^[a-z_]\w*$/i.test(key) ? key : textLiteral(key);
  };
  const lines = [...entries].map(([key, code]) => `${indent}  ${keyText(key)}: ${code},\n`);
  return lines.length === 0 ? '{}' : `{\n${lines.join('')}${indent}}`;
}

/** Writes data as JavaScript, and keeps the paths of whatever is more than data. */
export class Literals {
  readonly leftOut: KeyPath[] = [];
  private readonly open = new Set<unknown>();

  /** Of the keys of an object that can be written. */
  entries(object: object, path: KeyPath, indent: string): [string, string][] {
    return Object.entries(object).flatMap(([key, value]): [string, string][] => {
      if (value === undefined) return [];
      const code = this.write(value, [...path, key], `${indent}  `);
      if (code === undefined) this.leftOut.push([...path, key]);
      return code === undefined ? [] : [[key, code]];
    });
  }

  private write(value: unknown, path: KeyPath, indent: string): string | undefined {
    if (typeof value === 'string') return textLiteral(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'function' || typeof value === 'symbol') return undefined;
    if (typeof value !== 'object' || value === null) return String(value);
    if (this.open.has(value)) return undefined;
    this.open.add(value);
    const code = this.writeObject(value, path, indent);
    this.open.delete(value);
    return code;
  }

  private writeObject(value: object, path: KeyPath, indent: string): string | undefined {
    if (value instanceof RegExp)
      return `new RegExp(${textLiteral(value.source)}, '${value.flags}')`;
    if (value instanceof Date) return `new Date(${value.getTime()})`;
    if (isPlainObject(value)) return objectText(this.entries(value, path, indent), indent);
    if (!Array.isArray(value) && !(value instanceof Map)) return undefined;
    // A list cannot be completed later, so it is written whole or not at all.
    const known = this.leftOut.length;
    const items = [...value].map((item) => this.write(item, path, indent));
    if (this.leftOut.splice(known).length > 0 || items.includes(undefined)) return undefined;
    return value instanceof Map ? `new Map([${items.join(', ')}])` : `[${items.join(', ')}]`;
  }
}
