import { compile, type RenderFunction } from '../../../src/compiler/generator/compile.js';
import type { Dialect } from '../../../src/compiler/generator/dialect.js';
import { BoundedCache, type RenderContext } from '../../../src/core/driver-kit.js';
import { isDefined } from '../../../src/migrate/portable/functions.js';
import { isTrue } from '../../../src/perl/values.js';
import { type ModifierScope, modifierNamed } from '../options.js';
import { ExpressionReader } from '../parser/expressions.js';
import type { OwnModifier, Syntax, Translated } from '../parser/tree.js';
import type { Scope } from '../runtime/scope.js';
import {
  affirm,
  deny,
  failWith,
  joinText,
  printInComment,
  printUnescaped,
  printValue,
} from '../runtime/values.js';
import { statementEmitters } from './statements.js';
import { DEFAULT_DOMAIN, translationOf } from './translation.js';
import { loopRules, variableEmitters } from './variables.js';

const TEXTS_KEPT_PER_NODE = 32;

type Evaluate = (text: string, context: RenderContext, scope: Scope) => unknown;
type LateCall = (context: RenderContext, scope: Scope) => unknown;

/** What can be foreseen: the text as it is written, and as the config's service translates it. */
function likelyTexts(node: OwnModifier | Translated, { options }: Syntax): string[] {
  if (node.kind === 'petalModifier') return [node.rest];
  return [
    node.text,
    translationOf(options.translation_service, node.text, DEFAULT_DOMAIN) ?? node.text,
  ];
}

/** Compiles the text that a modifier or a translation gives at render time, once for each text. */
function evaluator(node: OwnModifier | Translated, syntax: Syntax, dialect: Dialect): Evaluate {
  const known = new BoundedCache<string, RenderFunction>(TEXTS_KEPT_PER_NODE);
  const compileText = (text: string): RenderFunction => {
    const reader = new ExpressionReader(syntax, node.at);
    const value = node.kind === 'petalTranslated' ? reader.string(text) : reader.read(text);
    return compile([{ kind: 'petalResult', at: node.at, value }], dialect, {
      limits: syntax.limits,
      host: syntax.host,
    });
  };
  if (syntax.host.build === 'recording') {
    for (const text of likelyTexts(node, syntax)) {
      try {
        compileText(text);
      } catch {
        // A modifier need not take its text for an expression.
      }
    }
  }
  return (text, context, scope) =>
    (known.get(text) ?? known.set(text, compileText(text)))({}, context, { scope });
}

function modifierCall(node: OwnModifier, syntax: Syntax, dialect: Dialect): LateCall {
  const modifier = modifierNamed(syntax.options, node.name);
  const evaluate = evaluator(node, syntax, dialect);
  return (context, scope) => {
    const variables: ModifierScope = {
      evaluate: (expression) => evaluate(expression, context, scope),
      get: (name) => scope.get(name),
      set: (name, value) => scope.set(name, value),
    };
    return modifier?.(variables, node.rest);
  };
}

function translatedString(node: Translated, syntax: Syntax, dialect: Dialect): LateCall {
  const service = syntax.options.translation_service;
  const evaluate = evaluator(node, syntax, dialect);
  return (context, scope) =>
    evaluate(translationOf(service, node.text, DEFAULT_DOMAIN) ?? node.text, context, scope);
}

export function petalDialect(syntax: Syntax): Dialect {
  const dialect: Dialect = {
    isTrue,
    printers: { html: printValue, comment: printInComment, none: printUnescaped },
    operators: { true: affirm, false: deny, string: joinText, defined: isDefined, fail: failWith },
    loops: loopRules,
    statements: statementEmitters(syntax.options),
    expressions: {
      ...variableEmitters(syntax),
      petalModifier: (node, code) =>
        `${code.bind(modifierCall(node, syntax, dialect), 'modifier')}(context, ${code.scope})`,
      petalTranslated: (node, code) =>
        `${code.bind(translatedString(node, syntax, dialect), 'string')}(context, ${code.scope})`,
    },
    enter(code, body) {
      code.scope = 'scope';
      code.line('const { scope } = state;');
      body();
    },
  };
  return dialect;
}
