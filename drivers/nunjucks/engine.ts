import type { IncludeReference, Place } from '../../src/core/driver-kit.js';

// The parts of Nunjucks that the driver uses, most of which its published types leave out.

export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Callback = (error: unknown, result?: unknown) => void;

/** A node of the syntax tree. Which fields it has depends on `typename`. */
export interface Node {
  typename: string;
  lineno: number;
  colno: number;
  value: unknown;
  name: Node;
  key: Node;
  args: Node;
  target: Node;
  val: Node;
  left: Node;
  right: Node;
  cond: Node;
  body: Node;
  else_: Node | null;
  expr: Node;
  arr: Node;
  names: Node;
  template: Node;
  ignoreMissing: boolean | null;
  withContext: boolean | null;
  children: Node[];
  cases: Node[];
  ops: Node[];
  extName: string;
  prop: string;
  contentArgs: (Node | null)[];
  autoescape: unknown;
  findAll(kind: unknown): Node[];
}

/** While compiling: the JavaScript variable that stands for each name. */
export interface Scope {
  parent: Scope | undefined;
  push(): Scope;
  set(name: string, variable: string): void;
  lookup(name: string): unknown;
}

export interface Extension {
  preprocess?(text: string): string;
}

export interface Loader {
  getSource(name: string): { src: string; path: string; noCache: boolean };
  isRelative(name: string): boolean;
  resolve(from: string, name: string): string;
}

export interface Environment {
  opts: { autoescape: unknown; throwOnUndefined: boolean; tags?: { commentStart?: string } };
  loaders: Loader[];
  globals: Record<string, unknown>;
  filters: Record<string, Callable>;
  asyncFilters: string[];
  tests: object;
  extensionsList: Extension[];
  addFilter(name: string, filter: Callable): void;
  addGlobal(name: string, value: unknown): void;
  addExtension(name: string, extension: Extension): void;
  getFilter(name: string): Callable;
  getTest(name: string): Callable;
  getExtension(name: string): Record<string, Callable> | undefined;
  render(name: unknown, ...rest: unknown[]): unknown;
  renderString(text: string, ...rest: unknown[]): unknown;
}

export interface StockTemplate {
  tmplStr: string | undefined;
  path: string | undefined;
}

export interface StockRuntime {
  Frame: new () => Scope;
  SafeString: new (text: string) => object;
  memberLookup(owner: unknown, ...key: unknown[]): unknown;
  contextOrFrameLookup(context: object, frame: object, name: string): unknown;
  callWrap(callee: unknown, name: string, self: unknown, args: unknown[]): unknown;
  ensureDefined(value: unknown, line: number, column: number): unknown;
  inOperator(item: unknown, container: unknown): boolean;
  fromIterator(list: unknown): unknown;
}

export interface Compiler {
  /** The variable to which output is being added. */
  buffer: string;
  codebuf: string[];
  throwOnUndefined: boolean;
  compile(node: Node, scope?: Scope): void;
  compileAdd(node: Node, scope: Scope): void;
  compileArray(node: Node, scope: Scope): void;
  compileConcat(node: Node, scope: Scope): void;
  compileDict(node: Node, scope: Scope): void;
  compileFor(node: Node, scope: Scope): void;
  compileIf(node: Node, scope: Scope): void;
  _compileAggregate(node: Node, scope: Scope, start: string, end: string): void;
  _compileExpression(node: Node, scope: Scope): void;
  _compileMacro(node: Node, scope?: Scope): string;
  _emit(code: string): void;
  _emitLine(code: string): void;
  _emitLoopBindings(node: Node, list: string, index: string, length: string): void;
  _getNodeName(node: Node): string;
  _tmpid(): string;
  _withScopedSyntax(emit: () => void): void;
}

export interface Parser {
  tokens: { lineno: number; colno: number };
  extensions: unknown[];
  parseAsRoot(): Node;
  parseStatement(): Node | null;
  parseExpression(): Node;
  advanceAfterVariableEnd(): void;
}

export interface NunjucksModule {
  Environment: new (loaders: Loader[], options: object) => Environment;
  Template: new (text: string, env: Environment, path: string | undefined) => StockTemplate;
  runtime: StockRuntime;
  nodes: { Block: unknown; Node: unknown };
  lib: { escape(text: string): string };
  lexer: { lex(text: string, options: object): unknown };
  parser: { Parser: new (tokens: unknown) => Parser };
  compiler: { Compiler: new (name: undefined, throwOnUndefined: boolean) => Compiler };
}

/** What our compiler gives. The code is the body of a function of `runtime` and `places`. */
export interface Program {
  readonly code: string;
  /** The same with generators, for a render in which a filter or an extension may wait. */
  readonly waitingCode: string;
  /** The code names a place by its index here. The first is the file as a whole. */
  readonly places: readonly Place[];
  readonly includes: readonly IncludeReference[];
}
