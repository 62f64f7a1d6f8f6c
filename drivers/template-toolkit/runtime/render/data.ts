import {
  holdsPending,
  isA,
  type Params,
  RenderError,
  SafeHtml,
} from '../../../../src/core/driver-kit.js';
import { Data, type OwnFunction } from '../values/dot.js';
import { assertAllSettled, settled } from './async-embeds.js';
import { MarkupArgument, resultOfMarkup } from './markup-argument.js';
import type { Setup } from './setup.js';

/** So loops that print nothing end in an error too, about as soon as those that print. */
const OUTPUT_PER_ROUND = 10;

// Other work counts as about as many rounds as it takes time or memory.
const ROUNDS_PER_LITERAL = 8;
const CHARACTERS_PER_ROUND = 16;
const LONG_TEXT = 1000;
const LONG_LIST = 100;

function isPlainArgument(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && !holdsPending(value));
}

/** The data of a render, under its limits. */
export class RenderData extends Data {
  private rounds = 0;
  private counted: WeakSet<object> | undefined = undefined;
  private plugins: Set<unknown> | undefined = undefined;
  private hasMarkers: boolean | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    private readonly params: Params,
  ) {
    super(setup.methods, setup.options.PRIVATE);
  }

  /** Sees the output of each embed. */
  embedded(output: SafeHtml): SafeHtml {
    if (holdsPending(output)) this.hasMarkers = true;
    return output;
  }

  /** Refuses a value with the marker of an async embed anywhere in it. A layout gets one as a param. */
  override assertKnown(value: unknown, user: string): void {
    settled(value, user);
    if (typeof value !== 'object' || value instanceof SafeHtml) return;
    this.hasMarkers ??= holdsPending(this.params.body);
    if (this.hasMarkers) assertAllSettled(this.resolved(value), user);
  }

  override argument(value: unknown): unknown {
    this.assertKnown(value, 'A function');
    const given = super.argument(value);
    return given instanceof SafeHtml ? new MarkupArgument(given.html) : given;
  }

  override evaluate(value: unknown, owner: unknown, args?: readonly unknown[]): unknown {
    if (typeof value !== 'function') return value;
    if (args?.every(isPlainArgument) && !isA(owner, Date)) {
      return args.length === 1 ? value.call(owner, args[0]) : value.apply(owner, args);
    }
    // The setters of a Date would change the caller's.
    const isSetter = isA(owner, Date) && value.name.startsWith('set');
    const result = super.evaluate(value, isSetter ? new Date(owner) : owner, args);
    if (typeof result !== 'string' || !args || (value as OwnFunction).isOwn) return result;
    return this.setup.escapes ? resultOfMarkup(result, args) : result;
  }

  override acceptsSetters(object: unknown): boolean {
    return this.plugins?.has(object) ?? false;
  }

  /** Sees what USE has made. */
  plugin(value: unknown): unknown {
    this.countRounds(ROUNDS_PER_LITERAL);
    this.plugins ??= new Set();
    this.plugins.add(value);
    return value;
  }

  /** A list or a hash that the template writes out. */
  literal<Value extends object>(value: Value): Value {
    this.countRounds(ROUNDS_PER_LITERAL);
    return this.own(value);
  }

  override made(value: unknown): unknown {
    const text = value instanceof SafeHtml ? value.html : value;
    if (typeof text === 'string') {
      if (text.length > LONG_TEXT) this.countRounds(text.length / CHARACTERS_PER_ROUND);
    } else if (Array.isArray(value)) this.countList(value);
    return value;
  }

  override countRounds(rounds: number): void {
    this.rounds += rounds;
    const { outputSize } = this.setup.limits;
    if (this.rounds * OUTPUT_PER_ROUND <= outputSize) return;
    const reason = `The template does too much work: past limits.outputSize (${outputSize})`;
    throw new RenderError(reason, { limit: 'outputSize' });
  }

  /** A method may give a list that is not new, so a long one counts only once. */
  private countList(list: readonly unknown[]): void {
    if (list.length >= LONG_LIST) {
      this.counted ??= new WeakSet();
      if (this.counted.has(list)) return;
      this.counted.add(list);
    }
    this.countRounds(list.length / 2);
  }
}
