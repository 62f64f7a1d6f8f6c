import type { IncludeReference, Place, Source } from '../../../src/core/driver-kit.js';
import type { Compiler, Node, Program, Scope } from '../engine.js';

/** Statements that are written by a function, where Nunjucks' compiler expects a node. */
export interface Written extends Node {
  write(scope: Scope): void;
}

export function written(write: Written['write']): Node {
  return { typename: 'Written', write } as Written;
}

export const quoted: (text: unknown) => string = JSON.stringify;

/** Writes both forms of the code in one pass, among what Nunjucks' compiler writes. */
export class Code {
  readonly places: Place[];
  /** By node, as the body of a loop over pairs is compiled twice. */
  readonly includes = new Map<Node, IncludeReference>();
  /** Adds code where the stock code would have entered the callback around this point. */
  atCallbackStart: ((code: string) => void) | undefined;
  private readonly constants: string[] = [];
  /** The pieces that differ in the waiting form, by their index. */
  private readonly waiting = new Map<number, string>();

  constructor(
    private readonly compiler: Compiler,
    private readonly source: Source,
  ) {
    this.places = [{ source }];
  }

  either(piece: string, waitingPiece: string): void {
    this.waiting.set(this.compiler.codebuf.push(piece) - 1, waitingPiece);
  }

  /** Keeps this point open, and gives a function that adds code there later. */
  gap(): (code: string) => void {
    const { codebuf } = this.compiler;
    const index = codebuf.push('') - 1;
    return (code) => {
      codebuf[index] += code;
    };
  }

  /** An expression that may have to wait. */
  awaited(write: () => void): void {
    this.either('', '(yield runtime.inFrame(setFrame, frame, ');
    write();
    this.either('', '))');
  }

  /** A function in which expressions may wait. */
  function(parameters: string, write: () => void): void {
    this.either('function', 'runtime.stepwise(function*');
    this.compiler._emitLine(` (${parameters}) {`);
    this.located(write);
    this.either('}', '})');
  }

  /** A function that gives what its statements print. */
  textFunction(parameters: string, write: () => void): void {
    const { compiler } = this;
    const { buffer } = compiler;
    compiler.buffer = 'output';
    this.function(parameters, () => {
      compiler._emitLine('var output = "";');
      write();
      compiler._emitLine('return output;');
    });
    compiler.buffer = buffer;
  }

  /** Lets expressions wait in the function that Nunjucks' compiler has just written for a macro. */
  makeStepwise(start: number): void {
    const { codebuf } = this.compiler;
    let head = start;
    while (!codebuf[head]?.startsWith('function (')) head++;
    this.waiting.set(head, `runtime.stepwise(function*${codebuf[head]?.slice('function'.length)}`);
    this.waiting.set(codebuf.length - 1, '}));\n');
  }

  /** The statements of a function, whose errors get the place that is in `at`. */
  located(write: () => void): void {
    const outer = this.atCallbackStart;
    this.atCallbackStart = undefined;
    this.compiler._emitLine('var at = 0, owner, nextCheck = runtime.guard.first;\ntry {');
    write();
    this.compiler._emitLine('} catch (thrown) { throw runtime.locate(thrown, places[at]); }');
    this.atCallbackStart = outer;
  }

  /** A variable that is worked out once, and not in each render. */
  constant(value: string): string {
    const variable = this.compiler._tmpid();
    this.constants.push(`const ${variable} = ${value};\n`);
    return variable;
  }

  placeOf({ lineno, colno }: Node): Place {
    // The nodes that an extension makes may have no position.
    if (typeof lineno !== 'number') return this.places.at(-1) as Place;
    return { source: this.source, line: lineno + 1, column: colno + 1 };
  }

  placeIndex(node: Node): number {
    return this.places.push(this.placeOf(node)) - 1;
  }

  place(node: Node): string {
    return `places[${this.placeIndex(node)}]`;
  }

  finish(): Program {
    const { codebuf } = this.compiler;
    const head = this.constants.join('');
    const waitingPieces = codebuf.map((piece, index) => this.waiting.get(index) ?? piece);
    return {
      code: head + codebuf.join(''),
      waitingCode: head + waitingPieces.join(''),
      places: this.places,
      includes: [...this.includes.values()].sort(
        (a, b) => Number(a.place.line) - Number(b.place.line),
      ),
    };
  }
}
