import type { Compiler, Node, NunjucksModule, Scope } from '../engine.js';
import { isOrdinaryKey, PYTHON_CONSTANTS } from '../runtime/members.js';
import { type Code, quoted } from './code.js';
import {
  dottedName,
  isCommonMethod,
  isSum,
  isWrittenText,
  leftEdge,
  needsUse,
  operandsOf,
  summands,
  type Use,
} from './tree.js';

export interface CodeCompiler extends Compiler {
  code: Code;
  /** The code for `super()`, inside a block. */
  parentText: (() => string) | undefined;
}

export type CompilerClass = new (name: undefined, throwOnUndefined: boolean) => CodeCompiler;

/**
 * Nunjucks' compiler keeps its operators and literals. Operands, members and calls go through our
 * runtime, which knows HTML, promises and the place of each call.
 */
export function withExpressions(Stock: NunjucksModule['compiler']['Compiler']): CompilerClass {
  return class extends Stock {
    declare code: Code;
    parentText: (() => string) | undefined;
    private readonly uses = new Map<Node, Use>();
    /** The stock code for `not a + b` is `!a + b`, so these must not get brackets. */
    private readonly unbracketed = new Set<Node>();

    override compile(node: Node, scope?: Scope): void {
      if (node.typename === 'Not')
        for (const part of leftEdge(node.target)) this.unbracketed.add(part);
      const operands = operandsOf(node);
      if (operands) this.use(...operands);
      const use = this.uses.get(node);
      if (use) this._emit(`runtime.${use}(`);
      super.compile(node, scope);
      if (use) this._emit(')');
    }

    compileSymbol(node: Node, scope: Scope): void {
      const name = node.value as string;
      const variable = scope.lookup(name);
      const lookup = PYTHON_CONSTANTS.has(name) ? 'lookupConstant' : 'lookup';
      if (typeof variable === 'string') this._emit(variable);
      else this._emit(`runtime.${lookup}(context, frame, ${quoted(name)})`);
    }

    compileLookupVal({ target, val }: Node, scope: Scope): void {
      const key = val.typename === 'Literal' ? val.value : undefined;
      if (isOrdinaryKey(key)) {
        // Read at its own site, a member is several times quicker than in a shared function.
        this._emit('runtime.member(context, owner = ');
        this._compileExpression(target, scope);
        this._emit(`, ${quoted(key)}, owner?.[${quoted(key)}])`);
        return;
      }
      this._emit(val.typename === 'Slice' ? 'runtime.slice((' : 'runtime.anyMember(context, (');
      this._compileExpression(target, scope);
      this._emit('), ');
      this._compileExpression(val, scope);
      this._emit(')');
    }

    compileFunCall({ name: callee, args }: Node, scope: Scope): void {
      const name = dottedName(callee);
      if (name === 'super' && this.parentText) {
        this._emit(this.parentText());
        return;
      }
      const label = quoted(name ?? this._getNodeName(callee));
      this.code.awaited(() => {
        this._emit(`runtime.call(${this.code.place(callee)}, context, ${label}, `);
        this.compileCallee(callee, scope);
        this._compileAggregate(args, scope, ', [', '])');
      });
    }

    compileFilter(node: Node, scope: Scope): void {
      const { children } = node.args;
      const tag = {
        name: node.name.value,
        isBlock: children[0]?.typename === 'Capture',
        isWritten: children.map(isWrittenText),
      };
      const filter = this.code.constant(`runtime.filter(${this.code.place(node)}, ${quoted(tag)})`);
      this.code.awaited(() => {
        this._compileAggregate(node.args, scope, `${filter}(context, [`, '])');
      });
    }

    compileIs({ left, right }: Node, scope: Scope): void {
      const name = String(right.name ? right.name.value : right.value);
      this._emit(`runtime.test(context, ${quoted(name)}, [`);
      this.compile(left, scope);
      if (right.args) this._compileAggregate(right.args, scope, ', ', '');
      this._emit(']) === true');
    }

    override compileArray(node: Node, scope: Scope): void {
      this._emit('runtime.container(context, ');
      super.compileArray(node, scope);
      this._emit(')');
    }

    override compileDict(node: Node, scope: Scope): void {
      // Named arguments go to a macro as they are.
      this._emit(node.typename === 'Dict' ? 'runtime.container(context, ' : '(');
      super.compileDict(node, scope);
      this._emit(')');
    }

    override compileAdd(node: Node, scope: Scope): void {
      if (!this.compileSum(node, scope)) super.compileAdd(node, scope);
    }

    override compileConcat(node: Node, scope: Scope): void {
      if (!this.compileSum(node, scope)) super.compileConcat(node, scope);
    }

    private use(use: Use, operands: Node[]): void {
      for (const operand of operands) {
        const isSplit = isSum(operand) && this.unbracketed.has(operand);
        if (needsUse(operand) && !isSplit) this.uses.set(operand, use);
      }
    }

    private compileCallee(callee: Node, scope: Scope): void {
      if (callee.typename !== 'LookupVal' || !isCommonMethod(callee.val)) {
        this._compileExpression(callee, scope);
        return;
      }
      this._emit('runtime.commonMethod((');
      this._compileExpression(callee.target, scope);
      this._emit(`), ${quoted(callee.val.value)})`);
    }

    /** A minus in a chain, or a `not` before it, binds as in JavaScript: that is left to stock code. */
    private compileSum(node: Node, scope: Scope): boolean {
      const terms = summands(node);
      if (this.unbracketed.has(node) || terms.some((term) => term && term.typename === 'Sub')) {
        for (const side of [node.left, node.right]) if (isSum(side)) this.unbracketed.add(side);
        this.use('plain', [node.left, node.right]);
        return false;
      }
      this._emit('runtime.add('.repeat(terms.length - 1));
      terms.forEach((term, index) => {
        if (index > 0) this._emit(', ');
        if (term === '') this._emit('""');
        else this.compile(term, scope);
        if (index > 0) this._emit(')');
      });
      return true;
    }
  };
}
