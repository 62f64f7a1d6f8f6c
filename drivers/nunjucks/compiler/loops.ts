import type { Node, NunjucksModule, Scope } from '../engine.js';
import { quoted } from './code.js';
import type { CompilerClass } from './expressions.js';

/*
 * Two faults of a stock `for` show only where its code is not inside a callback, so they are kept
 * just there. If there is no list, `else` tests the length that is left from the time before. And an
 * include does not see the names of a loop over a list of pairs.
 */

/** After one of these, the stock code goes on inside a callback. */
const CALLING_BACK = new Set(
  'Include Import FromImport Extends Block AsyncEach AsyncAll CallExtensionAsync'.split(' '),
);
/** With one of these or an async filter in it, each pass of a stock `for` is a callback. */
const ASYNC = new Set('AsyncEach AsyncAll IfAsync CallExtensionAsync'.split(' '));

type Add = (code: string) => void;

export function withLoops(Base: CompilerClass, nunjucks: NunjucksModule): CompilerClass {
  return class extends Base {
    private readonly loopsByList = new Map<Node, Node>();
    /** For each `for`, what `code.atCallbackStart` was before it. */
    private readonly before = new Map<Node, Add | undefined>();

    override compile(node: Node, scope?: Scope): void {
      super.compile(node, scope);
      if (CALLING_BACK.has(node.typename)) this.code.atCallbackStart = this.code.gap();
    }

    override _withScopedSyntax(write: () => void): void {
      const outer = this.code.atCallbackStart;
      write();
      this.code.atCallbackStart = outer;
    }

    override compileFor(node: Node, scope: Scope): void {
      this.loopsByList.set(node.arr, node);
      this.before.set(node, this.code.atCallbackStart);
      super.compileFor(node, scope);
      this.code.atCallbackStart = this.before.get(node);
    }

    override _compileExpression(node: Node, scope: Scope): void {
      const loop = this.loopsByList.get(node);
      if (loop) this._emit('runtime.listed(context, ');
      super._compileExpression(node, scope);
      if (loop) this._emit(`, ${loop.name.typename === 'Array'})`);
    }

    /** The stock code takes seven dotted names apart on every pass. */
    override _emitLoopBindings(node: Node, list: string, index: string, length: string): void {
      const { buffer } = this;
      this._emitLine(`frame.startPass(${index}, ${length});`);
      this._emitLine(
        `if (${buffer}.length > nextCheck) nextCheck = runtime.guard.check(${buffer});`,
      );
      const addBefore = this.before.get(node);
      const addIfAsync = this.gapIfAsync(node);
      if (node.else_) addBefore?.(`${length} = 0;\n`);
      for (const [at, { value }] of (node.name.children ?? []).entries()) {
        const binding = `frame.set(${quoted(value)}, ${list}[${index}][${at}]);\n`;
        addIfAsync(`if (runtime.isArray(${list})) ${binding}`);
      }
      this.code.atCallbackStart = (code) => {
        addBefore?.(code);
        addIfAsync(code);
      };
    }

    compileAsyncEach(node: Node, outer: Scope): void {
      const scope = outer.push();
      const targets = node.name.typename === 'Array' ? node.name.children : [node.name];
      const [list, outerFrame] = [this._tmpid(), this._tmpid()];
      this._emit(
        `var ${outerFrame} = frame;\nframe = frame.push();\nvar ${list} = runtime.fromIterator(`,
      );
      this.loopsByList.set(node.arr, node);
      this._compileExpression(node.arr, scope);
      this._emit(`);\n${this.buffer} += `);
      const variables = targets.map(() => this._tmpid());
      const loop = node.typename === 'AsyncAll' ? 'allAtOnce' : 'oneByOne';
      this.code.awaited(() => {
        this._emit(`runtime.${loop}(frame, ${list}, ${targets.length}, `);
        this.code.textFunction(`own, ${variables}`, () => {
          this._emitLine('frame = own;');
          for (const [index, { value }] of targets.entries()) {
            scope.set(value as string, variables[index] as string);
            this._emitLine(`frame.set(${quoted(value)}, ${variables[index]});`);
          }
          this.compile(node.body, scope);
        });
        this._emit(')');
      });
      this._emitLine(`;\nif (!${list}?.length) {`);
      if (node.else_) this.compile(node.else_, outer.push());
      this._emitLine(`}\nframe = ${outerFrame};`);
    }

    compileAsyncAll(node: Node, scope: Scope): void {
      this.compileAsyncEach(node, scope);
    }

    /** Adds statements that run only if stock Nunjucks would make this loop async. */
    private gapIfAsync({ body }: Node): Add {
      const add = this.code.gap();
      return (code) => {
        const nodes = body.findAll(nunjucks.nodes.Node);
        const filters = nodes.flatMap((one) => (one.typename === 'Filter' ? one.name.value : []));
        if (nodes.some(({ typename }) => ASYNC.has(typename))) add(code);
        else if (filters.length > 0) {
          add(`if (runtime.hasAsync(context, ${this.code.constant(quoted(filters))})) ${code}`);
        }
      };
    }
  };
}
