import type { If, Position, Statement } from '../../../src/compiler/tree.js';
import { type Flow, literal, type Switch } from '../parser/nodes.js';

// No target can leave a loop or a file early, so what an exit would skip goes under a condition.

type Body = readonly Statement[];

function bodiesOf(node: Statement): Body[] {
  if (node.kind === 'if') return [...node.branches.map(({ body }) => body), node.otherwise];
  return node.kind === 'switch' ? [...node.cases.map(({ body }) => body), node.otherwise] : [];
}

function withBodies(node: If | Switch, change: (body: Body) => Body): Statement {
  const changed = <Part extends { body: Body }>(part: Part): Part => ({
    ...part,
    body: change(part.body),
  });
  const otherwise = change(node.otherwise);
  if (node.kind === 'switch') return { ...node, cases: node.cases.map(changed), otherwise };
  const branches = node.branches.map(changed);
  const [only, other] = branches;
  if (!only || other || only.body.length > 0) return { ...node, branches, otherwise };
  const test = { kind: 'not', at: only.at, operand: only.test } as const;
  return { ...node, branches: [{ ...only, test, body: otherwise }], otherwise: [] };
}

function exitIn(body: Body, directive: Flow['directive']): Statement | undefined {
  for (const node of body) {
    const isExit = node.kind === 'flow' && node.directive === directive;
    const exit = isExit ? node : exitIn(bodiesOf(node).flat(), directive);
    if (exit) return exit;
  }
  return undefined;
}

/** Gives the name of a new variable of the new template's own. */
export type NewFlag = (hint: string) => string;

function setFlag(name: string, value: number, at: Position): Statement {
  return { kind: 'assign', at, name, value: literal(value, at) };
}

function unlessFlag(name: string, body: Body, at: Position): Statement {
  const test = { kind: 'not', at, operand: { kind: 'name', at, name } } as const;
  return { kind: 'if', at, branches: [{ at, test, body }], otherwise: [] };
}

/** Puts `steps` before each exit. */
function marked(body: Body, directive: Flow['directive'], steps: (exit: Flow) => Body): Body {
  return body.flatMap((node) => {
    if (node.kind === 'flow' && node.directive === directive) return steps(node);
    if (node.kind !== 'if' && node.kind !== 'switch') return node;
    return exitIn([node], directive)
      ? withBodies(node, (each) => marked(each, directive, steps))
      : node;
  });
}

/** The same body without the directive, which ends it. */
export function withoutExits(body: Body, directive: Flow['directive'], newFlag: NewFlag): Body {
  const index = body.findIndex((node) => exitIn([node], directive));
  const node = body[index];
  if (!node) return body;
  const [before, rest] = [body.slice(0, index), body.slice(index + 1)];
  if (node.kind !== 'if' && node.kind !== 'switch') return before;
  const goesOn = (branch: Body): boolean =>
    !branch.some((each) => each.kind === 'flow' && each.directive === directive);
  if (rest.length === 0 || bodiesOf(node).filter(goesOn).length <= 1) {
    const whole = (branch: Body): Body => withoutExits([...branch, ...rest], directive, newFlag);
    return [...before, withBodies(node, whole)];
  }
  const { at } = exitIn([node], directive) as Statement;
  const flag = newFlag('skipped');
  const flagged = marked([node], directive, (exit) => [setFlag(flag, 1, exit.at), exit]);
  return [
    ...before,
    setFlag(flag, 0, at),
    ...withoutExits(flagged, directive, newFlag),
    unlessFlag(flag, withoutExits(rest, directive, newFlag), at),
  ];
}

/** A loop's body without NEXT and LAST. `stop` gives what a LAST does instead, if there is one. */
export function withoutLoopExits(body: Body, stop: (at: Position) => Body, newFlag: NewFlag): Body {
  const stopping = marked(body, 'LAST', (exit) => [
    ...stop(exit.at),
    { ...exit, directive: 'NEXT' },
  ]);
  return withoutExits(stopping, 'NEXT', newFlag);
}

/** The rounds of a loop that cannot be left, which do nothing after a LAST, and what precedes it. */
export function withFlaggedExits(body: Body, newFlag: NewFlag): { start: Body; round: Body } {
  const at = exitIn(body, 'LAST')?.at;
  if (!at) return { start: [], round: withoutExits(body, 'NEXT', newFlag) };
  const flag = newFlag('done');
  const round = withoutLoopExits(body, (place) => [setFlag(flag, 1, place)], newFlag);
  return { start: [setFlag(flag, 0, at)], round: [unlessFlag(flag, round, at)] };
}
