import {
  type IncludeReference,
  type Place,
  type Source,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';
import type { Compiler, Node, NunjucksModule } from '../engine.js';
import { dottedName, isCommonMethod, operandsOf, summands } from './tree.js';

export interface PlacingCompiler extends Compiler {
  /** The code names a place by its index here. */
  readonly places: Place[];
  /** By node, as the body of a loop over pairs is compiled twice. */
  readonly includes: Map<Node, IncludeReference>;
}

export type CompilerClass = new (source: Source, throwOnUndefined: boolean) => PlacingCompiler;

const STATEMENTS = new Set(['Output', 'If', 'For', 'AsyncEach', 'AsyncAll', 'Set', 'Switch']);
const REFERENCES = new Set(['Include', 'Import', 'FromImport', 'Extends']);
/** Expressions that can give HTML, and whose code is whole without brackets around it. */
const TERMS = new Set(['Symbol', 'LookupVal', 'FunCall', 'Filter', 'Group', 'InlineIf']);

/**
 * Nunjucks' own compiler, with three changes. Errors are thrown, with the place of the tag that
 * is running. Calls and other templates are reached through `file`, a `NunjucksTemplate`. And
 * HTML stays known as such in a `set` block and after `~`.
 */
export function compilerOf(nunjucks: NunjucksModule): CompilerClass {
  return class extends nunjucks.compiler.Compiler {
    readonly places: Place[] = [];
    readonly includes = new Map<Node, IncludeReference>();
    private readonly wrappers = new Map<Node, string>();
    private negated: Node | undefined;
    private readonly blocks = new Map<unknown, Node>();
    private functionName = '';

    constructor(
      private readonly source: Source,
      throwOnUndefined: boolean,
    ) {
      super(source.file, throwOnUndefined);
    }

    override compile(node: Node, frame?: unknown): void {
      const [wrapper, operands] = operandsOf(node) ?? ['', []];
      for (const operand of operands) {
        const isSum = operand.typename === 'Concat' && wrapper === 'asText';
        if (isSum || TERMS.has(operand.typename)) this.wrappers.set(operand, wrapper);
      }
      const isText = node.children?.[0]?.typename === 'TemplateData';
      if ((STATEMENTS.has(node.typename) && !isText) || REFERENCES.has(node.typename)) {
        this._emitLine(`;at = ${this.placeIndex(node)};`);
      }
      if (node.typename === 'Not') this.negated = node.target;
      if (node.typename === 'Block') this.claimName(node);
      const own = this.wrappers.get(node);
      if (own) this._emit(`runtime.${own}(`);
      super.compile(node, frame);
      if (own) this._emit(')');
    }

    override _emitFuncBegin(node: Node, name: string): void {
      super._emitFuncBegin(node, name);
      this.functionName = name;
      this._emitLine('var at, outerFrame = frame, nextCheck = runtime.guard.first;');
    }

    override _emitFuncEnd(noReturn?: boolean): void {
      if (!noReturn) this._emitLine(`cb(null, ${this.buffer});`);
      this._closeScopeLevels();
      this._emitLine('} catch (thrown) { throw file.locate(thrown, at); } }');
      this.buffer = null;
    }

    /** The stock code takes seven dotted names apart on every pass. */
    override _emitLoopBindings(node: Node, _list: string, index: string, length: string): void {
      this._emitLine(`runtime.bindLoop(frame, ${index}, ${length});`);
      if (node.typename !== 'For') return;
      const { buffer } = this;
      this._emitLine(
        `if (${buffer}.length > nextCheck) nextCheck = runtime.guard.check(${buffer});`,
      );
    }

    override _compileMacro(node: Node, frame: unknown): string {
      const id = super._compileMacro(node, frame);
      const name = node.typename === 'Caller' ? 'undefined' : JSON.stringify(node.name.value);
      this._emitLine(`${id} = file.macro(${id}, ${name}, context, function () { return at; });`);
      return id;
    }

    override _compileGetTemplate(node: Node, frame: unknown): string {
      const id = this._tmpid();
      this._emit(`file.link(${this.placeIndex(node)}, context, `);
      this.compileReference(node, frame);
      this._emitLine(`, ${this._makeCallback(id)}`);
      return id;
    }

    override compileInclude(node: Node, frame: unknown): void {
      this._emit(`${this.buffer} += file.include(context, frame, `);
      this.compileReference(node, frame);
      this._emitLine(`, ${Boolean(node.ignoreMissing)});`);
    }

    override compileFunCall(node: Node, frame: unknown): void {
      const name = dottedName(node.name);
      if (name === 'super' && this.functionName !== 'root') {
        const block = JSON.stringify(this.functionName.slice('b_'.length));
        this._emit(`runtime.markSafe(context.parentBlock(${block}, ${this.functionName}, `);
        this._emit('outerFrame, runtime))');
        return;
      }
      const label = JSON.stringify(name ?? this._getNodeName(node.name));
      this._emit(`file.call(${this.placeIndex(node.name)}, context, ${label}, `);
      this.compileCallee(node.name, frame);
      this._compileAggregate(node.args, frame, ', [', '])');
    }

    override compileFilter(node: Node, frame: unknown): void {
      const isBlock = node.args.children[0]?.typename === 'Capture';
      // `{% filter escape %}` would have no use if it spared the HTML inside.
      const forced = isBlock && ['e', 'escape'].includes(node.name.value as string);
      const name = JSON.stringify(forced ? 'forceescape' : node.name.value);
      this._emit(`file.filter(${this.placeIndex(node)}, context, ${name}, `);
      this._compileAggregate(node.args, frame, '[', '])');
    }

    override compileCapture(node: Node, frame: unknown): void {
      this._emit('runtime.captured(');
      super.compileCapture(node, frame);
      this._emit(')');
    }

    override compileAdd(node: Node, frame: unknown): void {
      if (!this.compileSum(node, frame)) super.compileAdd(node, frame);
    }

    override compileConcat(node: Node, frame: unknown): void {
      if (!this.compileSum(node, frame)) super.compileConcat(node, frame);
    }

    private compileCallee(callee: Node, frame: unknown): void {
      if (callee.typename !== 'LookupVal' || !isCommonMethod(callee.val)) {
        this._compileExpression(callee, frame);
        return;
      }
      this._emit('runtime.methodLookup((');
      this._compileExpression(callee.target, frame);
      this._emit(`), ${JSON.stringify(callee.val.value)})`);
    }

    /** A minus in a chain, or a `not` before it, binds as in JavaScript: that is left to stock code. */
    private compileSum(node: Node, frame: unknown): boolean {
      if (node === this.negated) {
        this.negated = node.left;
        return false;
      }
      const terms = summands(node);
      if (terms.some((term) => term !== '' && term.typename === 'Sub')) return false;
      this._emit('runtime.add('.repeat(terms.length - 1));
      terms.forEach((term, index) => {
        if (index > 0) this._emit(', ');
        if (term === '') this._emit('""');
        else this.compile(term, frame);
        if (index > 0) this._emit(')');
      });
      return true;
    }

    /** The stock check gives no position. */
    private claimName(block: Node): void {
      const name = block.name.value;
      if ((this.blocks.get(name) ?? block) !== block) {
        const place = this.placeOf(block);
        throw new TemplateSyntaxError(`The block "${name}" is defined more than once`, { place });
      }
      this.blocks.set(name, block);
    }

    private compileReference(node: Node, frame: unknown): void {
      const { typename, value } = node.template;
      if (typename === 'Literal' && typeof value === 'string' && !node.ignoreMissing) {
        this.includes.set(node, { name: value, place: this.placeOf(node) });
      }
      this._compileExpression(node.template, frame);
    }

    private placeOf({ lineno, colno }: Node): Place {
      return { source: this.source, line: lineno + 1, column: colno + 1 };
    }

    private placeIndex(node: Node): number {
      return this.places.push(this.placeOf(node)) - 1;
    }
  };
}
