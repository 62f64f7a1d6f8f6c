// The parts of Nunjucks that the driver uses, most of which its published types leave out.

export type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Callback<Result = string> = (error: unknown, result?: Result) => void;

/** A node of the syntax tree. Which fields it has depends on `typename`. */
export interface Node {
  typename: string;
  lineno: number;
  colno: number;
  value: unknown;
  name: Node;
  args: Node;
  target: Node;
  val: Node;
  left: Node;
  right: Node;
  cond: Node;
  expr: Node;
  arr: Node;
  template: Node;
  ignoreMissing: boolean | null;
  children: Node[];
  cases: Node[];
  ops: Node[];
}

export interface Frame {
  topLevel: boolean;
  variables: { loop?: unknown };
  push(isolateWrites?: boolean): Frame;
}

export interface Environment {
  opts: { autoescape: unknown; throwOnUndefined: boolean; tags?: { commentStart?: string } };
  globals: Record<string, unknown>;
  filters: Record<string, Callable>;
  tests: object;
  extensionsList: unknown[];
  addFilter(name: string, filter: Callable): void;
  getFilter(name: string): Callable;
}

export interface Runtime {
  Frame: new () => Frame;
  SafeString: new (text: string) => object;
  memberLookup(owner: unknown, name: unknown): unknown;
  callWrap(callee: unknown, name: string, self: unknown, args: unknown[]): unknown;
}

export interface Compiler {
  buffer: string | null;
  compile(node: Node, frame?: unknown): void;
  compileAdd(node: Node, frame: unknown): void;
  compileCapture(node: Node, frame: unknown): void;
  compileConcat(node: Node, frame: unknown): void;
  compileFilter(node: Node, frame: unknown): void;
  compileFunCall(node: Node, frame: unknown): void;
  compileInclude(node: Node, frame: unknown): void;
  getCode(): string;
  _closeScopeLevels(): void;
  _compileAggregate(node: Node, frame: unknown, start: string, end: string): void;
  _compileExpression(node: Node, frame: unknown): void;
  _compileGetTemplate(node: Node, frame: unknown): string;
  _compileMacro(node: Node, frame: unknown): string;
  _emit(code: string): void;
  _emitLine(code: string): void;
  _emitFuncBegin(node: Node, name: string): void;
  _emitFuncEnd(noReturn?: boolean): void;
  _emitLoopBindings(node: Node, list: string, index: string, length: string): void;
  _getNodeName(node: Node): string;
  _makeCallback(result: string): string;
  _tmpid(): string;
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
  Environment: new (loaders: [], options: object) => Environment;
  Template: new (text: string, env: Environment, path: string | undefined) => object;
  runtime: Runtime;
  lexer: { lex(text: string, options: object): unknown };
  parser: { Parser: new (tokens: unknown) => Parser };
  compiler: { Compiler: new (name: string | undefined, throwOnUndefined: boolean) => Compiler };
}
