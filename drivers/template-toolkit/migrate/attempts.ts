import type { Expression, Statement } from '../../../src/compiler/tree.js';
import { walk } from '../../../src/compiler/walk.js';
import * as build from '../../../src/migrate/portable/build.js';
import type { Step, Value } from '../../../src/migrate/portable/form.js';
import { type Catch, fixedText, type Invoke, type Try } from '../parser/nodes.js';
import { helpers } from './helpers.js';
import { IncludeLowering } from './includes.js';
import { patternOf, piecesOf } from './reach.js';

const TRY_ADVICE = 'TRY has no equivalent, so no CATCH ever runs. Handle errors in the application';
const OTHER_ERRORS_NOTE =
  'This CATCH is kept only for a missing file. Any other error now ends the render';

function isSilent(node: Statement): boolean {
  return node.kind === 'comment' || (node.kind === 'text' && node.text === '');
}

function isInclude(node: Statement): node is Invoke {
  return (
    node.kind === 'invoke' &&
    node.names.length === 1 &&
    (node.directive === 'INCLUDE' || node.directive === 'PROCESS')
  );
}

function holds(
  body: readonly Statement[],
  isIt: (node: Statement | Expression) => boolean,
): boolean {
  let found = false;
  walk<Statement | Expression>(body, (node) => {
    found ||= isIt(node);
  });
  return found;
}

/** No target can catch an error. But most uses of TRY are around a file that may not be there. */
export abstract class AttemptLowering extends IncludeLowering {
  /** What has been shown never to run. */
  readonly leftOut: Statement[] = [];

  protected override statement(node: Statement): Step | Step[] {
    return node.kind === 'try' ? this.attempt(node) : super.statement(node);
  }

  private attempt(node: Try): Step[] {
    const { body, catches, final, at } = node;
    const handler =
      catches.findLast(({ type }) => type === 'file') ?? catches.findLast(({ type }) => !type);
    const [only, other] = body.filter((one) => !isSilent(one));
    const [captured] =
      only?.kind === 'assign' && only.value.kind === 'capture' && !other ? only.value.body : [];
    if (
      handler &&
      captured &&
      isInclude(captured) &&
      captured.names[0]?.kind === 'literal' &&
      !this.isThere(captured)
    )
      return this.neverRun(node, handler, `${captured.names[0].value}`);
    const [include, ...others] = body.filter(
      (one) => isInclude(one) && !this.isThere(one),
    ) as Invoke[];
    if (
      !handler ||
      !this.isAboutFiles(node, handler) ||
      (others.length > 0 && include?.names[0]?.kind !== 'literal')
    )
      return this.uncaught(node);
    if (!handler.type) this.note(at, OTHER_ERRORS_NOTE);
    this.leftOut.push({
      ...node,
      body: [],
      catches: catches.map((one) => (include && one === handler ? { ...one, body: [] } : one)),
      final: [],
    });
    const isOptional = handler.body.every(isSilent);
    const steps = include
      ? this.aroundDoubtful(node, include, handler)
      : body.flatMap((one) =>
          isOptional && isInclude(one) ? this.optional(one) : this.steps([one]),
        );
    return [...steps, ...this.steps(final)];
  }

  /** For the output of a missing file, which is then never assigned. */
  private neverRun(node: Try, handler: Catch, name: string): Step[] {
    const { at, final } = node;
    const text = `There is no "${name}", so this TRY always goes on with its CATCH. If you add that file, include it here`;
    this.leftOut.push({
      ...node,
      catches: node.catches.map((one) => (one === handler ? { ...one, body: [] } : one)),
      final: [],
    });
    this.note(at, text);
    return [{ kind: 'comment', at, text }, ...this.steps([...handler.body, ...final])];
  }

  /** Whether all that it may catch, as far as the template shows, is that a file is missing. */
  private isAboutFiles({ body }: Try, handler: Catch): boolean {
    const isDoubtful = (node: Statement | Expression): boolean =>
      node.kind === 'throw' || (node.kind === 'invoke' && !this.isThere(node));
    const inner = body.filter((one) => !isInclude(one) && one.kind !== 'try');
    const readsError = holds(
      handler.body,
      (node) => node.kind === 'name' && (node.name === 'error' || node.name === 'e'),
    );
    return holds(body, ({ kind }) => kind === 'invoke') && !holds(inner, isDoubtful) && !readsError;
  }

  private aroundDoubtful({ body, at }: Try, include: Invoke, handler: Catch): Step[] {
    const place = body.indexOf(include);
    const [start, rest] = [body.slice(0, place), body.slice(place + 1)];
    const name = include.names[0] as Expression;
    // CLEAR drops what the TRY has printed so far.
    const cleared = handler.body.findIndex(
      (one) => one.kind === 'flow' && one.directive === 'CLEAR',
    );
    const isOutput = ({ kind }: Statement): boolean => kind === 'text' || kind === 'print';
    const caught =
      cleared === -1
        ? handler.body
        : [
            ...[...start, ...handler.body.slice(0, cleared)].filter((one) => !isOutput(one)),
            ...handler.body.slice(cleared + 1),
          ];
    const before = cleared === -1 ? this.steps(start) : [];
    const isPlain = cleared === -1 && caught.every(isSilent) && rest.every(isSilent);
    const choices = [...this.survey.reach.choicesFor(name).keys()];
    if (isPlain || choices.length === 0) {
      this.leftOut.push(...rest);
      const isLost = [...rest, ...caught].some(
        (one) => one.kind !== 'text' || one.text.trim() !== '',
      );
      if (isLost)
        this.note(
          at,
          'There is no such file, so this TRY always goes on with its CATCH. If you add one, look at this again',
        );
      return [...before, ...this.optional(include), ...this.steps(caught)];
    }
    this.note(at, 'This lists the files that are there now. If you add one, add it here');
    const found = this.steps([...(cleared === -1 ? [] : start), include, ...rest]);
    return [
      ...before,
      build.when(
        { ...at, offset: at.offset + 1 },
        this.isOneOf(name, choices),
        found,
        this.steps(caught),
      ),
    ];
  }

  /** Of a name with one computed piece, only that is compared. */
  private isOneOf(name: Expression, choices: readonly string[]): Value {
    const [only, other] = piecesOf(name).filter(({ kind }) => kind !== 'literal');
    const texts = other
      ? choices
      : choices.map((choice) => patternOf(name).exec(choice)?.[1] ?? '');
    const list: Value = { kind: 'list', items: texts.map(build.literal) };
    return {
      ...build.call(helpers.isOneOf, this.value(other ? name : (only as Expression)), list),
      samples: texts.slice(0, 3),
    };
  }

  private optional(include: Invoke): Step[] {
    return this.prepared(() => this.invoke(include, true));
  }

  private isThere({ names: [node] }: Invoke): boolean {
    const { reach } = this.survey;
    const name = node && fixedText(node);
    return (
      name !== undefined &&
      (reach.find(name) !== undefined || reach.blocksNamed(name, this.file).length > 0)
    );
  }

  private uncaught({ body, catches, final, at }: Try): Step[] {
    const tried = this.steps(body);
    const cases = catches.map((one) => ({
      at: one.at,
      test: build.literal(false),
      body: this.steps(one.body),
    }));
    const handlers: Step[] = cases.length > 0 ? [{ kind: 'if', at, cases, otherwise: [] }] : [];
    return [
      { kind: 'manual', at, advice: TRY_ADVICE, original: 'TRY' },
      ...tried,
      ...handlers,
      ...this.steps(final),
    ];
  }
}
