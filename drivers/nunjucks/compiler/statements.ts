import type { Node, Scope } from '../engine.js';
import { quoted, type Written, written } from './code.js';
import type { CompilerClass } from './expressions.js';

const PLACED = new Set(
  'If IfAsync For AsyncEach AsyncAll Set Switch Include Import FromImport Extends'.split(' '),
);
/** Output, macros and extensions. Where the stock code takes a callback, this returns. */
export function withStatements(Base: CompilerClass): CompilerClass {
  return class extends Base {
    override compile(node: Node, scope?: Scope): void {
      if (PLACED.has(node.typename)) this.emitPlace(node);
      super.compile(node, scope);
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
        this.code.textFunction('', () => this.compile(body, scope));
        this._emit(')()');
      });
      this._emit(')');
    }

    compileIfAsync(node: Node, scope: Scope): void {
      this.compileIf(node, scope);
    }

    override _compileMacro(node: Node, scope?: Scope): string {
      const start = this.codebuf.length;
      const body = written((inner) => this.code.located(() => this.compile(node.body, inner)));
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
            this.code.textFunction('', () => {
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
  };
}
