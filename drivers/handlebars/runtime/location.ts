import type { Place, Source } from '../../../src/core/driver-kit.js';
import type { CallOptions, Location, Position } from '../engine.js';

/** The `loc` that helpers get. No data can hold one, so it tells Handlebars' options from a value. */
export class TagLocation implements Location {
  readonly source: string | undefined;
  readonly start: Position;
  readonly end: Position;
  readonly #place: Place;

  constructor({ source, start, end }: Location, template: Source) {
    this.source = source;
    this.start = start;
    this.end = end;
    this.#place = { source: template, line: start.line, column: start.column + 1 };
  }

  get place(): Place {
    return this.#place;
  }
}

/** Where the tag is that these options were made for, if our code made them. */
export function placeOf(options: unknown): Place | undefined {
  const location = (options as CallOptions | null | undefined)?.loc;
  return location instanceof TagLocation ? location.place : undefined;
}
