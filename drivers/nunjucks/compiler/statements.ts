import type { Node, Scope } from '../engine.js';
import { quoted, type Written, written } from './code.js';
import type { CompilerClass } from './expressions.js';

const PLACED = new Set(
  'If IfAsync For AsyncEach AsyncAll Set Switch Include Import FromImport Extends'.split(' '),
);
/** After one of these, the stock code goes on inside a callback, which has variables of its own. */
const CALLING_BACK = new Set(
  'Include Import FromImport Extends Block AsyncEach AsyncAll CallExtensionAsync'.split(' '),
);

/** Output, loops, macros and extensions. Where the stock code takes a callback, this returns. */
export function withStatements(Base: CompilerClass): CompilerClass {
  return class extends Base {
    private readonly loopsByList = new Map<Node, Node>();
    /** Adds code where the stock code would have entered the callback around this point. */
    private atCallbackStart: ((code: string) => void) | undefined;

    override compile(node: Node, scope?: Scope): void {
      if (PLACED.has(node.typename)) this.emitPlace(node);
      super.compile(node, scope);
      if (CALLING_BACK.has(node.typename)) this.atCallbackStart = this.code.gap();
    }

    override _withScopedSyntax(write: () => void): void {
      const outer = this.atCallbackStart;
      write();
      this.atCallbackStart = outer;
    }

    compileWritten(node: Written, scope: Scope): void {
      node.write(scope);
    }

    compileOutput(node: Node, scope: Scope): void {
      for (const child of node.children) {
        if (child.typename === 'TemplateData') {
          if (child.value) this._emitLine(`${this.buffer} += ${quoted(String(child.value))};`);
          continue;
        }
        const place = this.emitPlace(node);
        this._emit(`${this.buffer} += runtime.print(`);
        if (this.throwOnUndefined) this._emit('runtime.defined(');
        this.compile(child, scope);
        this._emitLine(`${this.throwOnUndefined ? ')' : ''}, ${place});`);
      }
    }

    compileCapture({ body }: Node, scope: Scope): void {
      this._emit('runtime.captured(');
      this.code.awaited(() => {
        this._emit('(');
        this.emitTextFunction('', () => this.compile(body, scope));
        this._emit(')()');
      });
      this._emit(')');
    }

    compileIfAsync(node: Node, scope: Scope): void {
      this.compileIf(node, scope);
    }

    override compileFor(node: Node, scope: Scope): void {
      this.loopsByList.set(node.arr, node);
      super.compileFor(node, scope);
    }

    override _compileExpression(node: Node, scope: Scope): void {
      const loop = this.loopsByList.get(node);
      if (loop) this._emit('runtime.listed(context, ');
      super._compileExpression(node, scope);
      if (loop) this._emit(`, ${loop.name.typename === 'Array'})`);
    }

    /** The stock code takes seven dotted names apart on every pass. */
    override _emitLoopBindings(node: Node, _list: string, index: string, length: string): void {
      const { buffer } = this;
      this._emitLine(`frame.startPass(${index}, ${length});`);
      this._emitLine(
        `if (${buffer}.length > nextCheck) nextCheck = runtime.guard.check(${buffer});`,
      );
      // The stock `else` tests a length that is left from the time before, if there is no list.
      if (node.else_) this.atCallbackStart?.(`${length} = 0;\n`);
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
        this.emitTextFunction(`own, ${variables}`, () => {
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

    override _compileMacro(node: Node, scope?: Scope): string {
      const start = this.codebuf.length;
      const body = written((inner) => {
        this.code.located(() => this.inOwnFunction(() => this.compile(node.body, inner)));
      });
      const variable = super._compileMacro({ args: node.args, body } as Node, scope);
      this.code.makeStepwise(start);
      const name = node.typename === 'Caller' ? 'undefined' : quoted(node.name.value);
      this._emitLine(`${variable} = runtime.macro(context, ${name}, ${variable});`);
      return variable;
    }

    compileCallExtension(node: Node, scope: Scope): void {
      const { extName, prop, args, contentArgs, autoescape } = node;
      if (!args.children) throw new Error('The arguments of a tag must come from parseSignature');
      const isAsync = node.typename === 'CallExtensionAsync';
      const tag = quoted({ name: extName, method: prop, isAsync });
      const place = this.emitPlace(node);
      const frameAtTag = this._tmpid();
      this.code.either('', `var ${frameAtTag} = frame;\n`);
      this._emit(`${this.buffer} += runtime.${autoescape === false ? 'printRaw' : 'print'}(`);
      this.code.awaited(() => {
        this._emit(`runtime.extension(${place}, context, ${tag}, `);
        this._compileAggregate(args, scope, '[', '], [');
        for (const content of contentArgs) {
          if (!content) this._emit('null');
          else {
            this.emitTextFunction('', () => {
              this.code.either('', `frame = ${frameAtTag};\n`);
              this.compile(content, scope);
            });
          }
          this._emit(', ');
        }
        this._emit('])');
      });
      this._emitLine(`, ${place});`);
    }

    compileCallExtensionAsync(node: Node, scope: Scope): void {
      this.compileCallExtension(node, scope);
    }

    private emitPlace(node: Node): string {
      const index = this.code.placeIndex(node);
      this._emitLine(`at = ${index};`);
      return `places[${index}]`;
    }

    private inOwnFunction(write: () => void): void {
      this._withScopedSyntax(() => {
        this.atCallbackStart = undefined;
        write();
      });
    }

    /** A function that gives what its statements print. */
    private emitTextFunction(parameters: string, write: () => void): void {
      const { buffer } = this;
      this.buffer = 'output';
      this.code.function(parameters, () => {
        this._emitLine('var output = "";');
        this.inOwnFunction(write);
        this._emitLine('return output;');
      });
      this.buffer = buffer;
    }
  };
}
