import { type IncludeRole, TemplateSyntaxError } from '../../../src/core/driver-kit.js';
import type { Node, NunjucksModule, Scope } from '../engine.js';
import { quoted } from './code.js';
import type { CompilerClass } from './expressions.js';

/** The file as a whole, its blocks, and the tags that name other templates. */
export function withLinks(Base: CompilerClass, nunjucks: NunjucksModule): CompilerClass {
  return class extends Base {
    compileRoot(root: Node): void {
      this.buffer = 'output';
      this._emit('return { root: ');
      this.emitBody(root.children, 'parent ? runtime.inherit(parent, context, frame) : output');
      this._emitLine(', blocks: [');
      const names = new Set<unknown>();
      for (const block of root.findAll(nunjucks.nodes.Block)) {
        const name = block.name.value;
        if (names.has(name)) {
          const place = this.code.placeOf(block);
          throw new TemplateSyntaxError(`The block "${name}" is defined more than once`, { place });
        }
        names.add(name);
        this._emit(`[${quoted(name)}, `);
        this.emitBody([block.body], 'output', quoted(name));
        this._emitLine('],');
      }
      this._emitLine('] };');
    }

    compileBlock({ name }: Node): void {
      // In a child, a block outside all others is rendered only where the parent has it.
      this._emit(`${this.parentText ? '' : 'if (!parent) '}${this.buffer} += `);
      this.code.awaited(() => this._emit(`context.renderBlock(${quoted(name.value)}, 0, frame)`));
      this._emitLine(';');
    }

    compileExtends(node: Node, scope: Scope): void {
      this._emit(`parent = runtime.extend(${this.code.place(node)}, context, `);
      this.compileName(node, scope, 'layout');
      this._emitLine(');');
    }

    compileInclude(node: Node, scope: Scope): void {
      this._emit(`${this.buffer} += `);
      this.emitLink('include', node, scope, node.ignoreMissing);
    }

    compileImport(node: Node, scope: Scope): void {
      this.emitName(node.target.value as string, this.emitImport(node, scope), scope);
    }

    compileFromImport(node: Node, scope: Scope): void {
      const exported = this.emitImport(node, scope);
      for (const item of node.names.children) {
        const [name, alias] = item.key ? [item.key, item.value as Node] : [item, item];
        const variable = this._tmpid();
        const value = `runtime.imported(context, ${exported}, ${quoted(name.value)})`;
        this._emitLine(`var ${variable} = ${value};`);
        this.emitName(alias.value as string, variable, scope);
      }
    }

    private emitBody(nodes: Node[], result: string, block?: string): void {
      const scope = new nunjucks.runtime.Frame();
      this.code.function(block ? 'context, frame, level' : 'context, frame', () => {
        this._emitLine('var output = "", parent;');
        this.code.either('', 'var setFrame = (to) => { frame = to; };\n');
        if (block) this.emitBlockStart(block);
        for (const node of nodes) this.compile(node, scope);
        this._emit('return ');
        this.code.awaited(() => this._emit(`(${result})`));
        this._emitLine(';');
      });
    }

    /** As in the stock code, a block that calls `super()` renders its parent once, and first. */
    private emitBlockStart(block: string): void {
      this._emitLine('frame = frame.push(true);\nvar inherited, callsSuper;');
      const addAtStart = this.code.gap();
      this._emit(`if (callsSuper && context.hasBlock(${block}, level + 1)) inherited = `);
      this.code.awaited(() => this._emit(`context.renderBlock(${block}, level + 1, frame)`));
      this._emitLine(';');
      this.parentText = () => {
        addAtStart('callsSuper = true;\n');
        return `runtime.inherited(${block}, inherited)`;
      };
    }

    private emitImport(node: Node, scope: Scope): string {
      const variable = this._tmpid();
      this._emit(`var ${variable} = `);
      this.emitLink('importFrom', node, scope, node.withContext);
      return variable;
    }

    private emitLink(method: string, node: Node, scope: Scope, flag: boolean | null): void {
      this.code.awaited(() => {
        this._emit(`runtime.${method}(${this.code.place(node)}, context, frame, `);
        this.compileName(node, scope, 'partial');
        this._emit(`, ${Boolean(flag)})`);
      });
      this._emitLine(';');
    }

    private emitName(name: string, variable: string, scope: Scope): void {
      scope.set(name, variable);
      const setter = scope.parent ? 'frame.set' : 'context.setVariable';
      this._emitLine(`${setter}(${quoted(name)}, ${variable});`);
    }

    private compileName(node: Node, scope: Scope, role: IncludeRole): void {
      const { typename, value: name } = node.template;
      if (typename === 'Literal' && typeof name === 'string' && !node.ignoreMissing) {
        this.code.includes.set(node, { name, place: this.code.placeOf(node), role });
      }
      this._compileExpression(node.template, scope);
    }
  };
}
