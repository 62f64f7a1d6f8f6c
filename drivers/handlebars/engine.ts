// The parts of Handlebars that the driver uses, most of which its own types leave out.

/** The package's main module would add to `require.extensions`, which is global. */
export const HANDLEBARS_MODULE = 'handlebars/dist/cjs/handlebars.js';

/** The same version in one file, which loads in a third of the time. */
export const SINGLE_FILE_MODULE = 'handlebars/dist/handlebars.js';

export type Table<Value = unknown> = Record<string, Value>;
export type Helper = (this: unknown, ...args: unknown[]) => unknown;
export type LookupProperty = (parent: unknown, name: string) => unknown;

export interface Position {
  line: number;
  column: number;
}

export interface Location {
  start: Position;
  end: Position;
  source?: string | undefined;
}

/** What a block, a partial or a whole template is called with, after its context. */
export interface RunOptions {
  data?: Table | undefined;
  blockParams?: unknown[] | undefined;
  depths?: unknown[] | undefined;
  partial?: boolean;
  partials?: Table | undefined;
}

export type Program = (context: unknown, options?: RunOptions) => string;

/** What compiled code hands to a helper or a partial. */
export interface CallOptions extends RunOptions {
  name?: string;
  hash?: Table | undefined;
  fn?: Program;
  ids?: unknown[];
  indent?: string;
  loc?: Location;
}

/** The compiled body of a template or of a block. */
export interface Body {
  (
    container: object,
    context: unknown,
    helpers: Table<Helper>,
    partials: Table,
    data?: Table,
    blockParams?: unknown[],
    depths?: unknown[],
  ): string;
  decorator?: Decorate | undefined;
}

export type Decorate = (program: Program, props: Table, ...scope: unknown[]) => Program;

/** A precompiled template: its blocks by number, each with its decorators under `NUMBER_d`. */
export interface TemplateSpec {
  main: Body;
  main_d?: Decorate;
  useBlockParams?: boolean;
  useDepths?: boolean;
  [block: number]: Body;
  [decorators: `${number}_d`]: Decorate | undefined;
}

export interface CodeGenerator {
  options: NativeOptions;
  source: { currentLocation: Location; wrap(chunks: unknown[]): unknown };
  decorators: { push(code: unknown): void };
  environment: { index?: number };
  isChild: boolean;
  /** The code of the operands so far. That of a literal is its `value`. */
  inlineStack: { value?: unknown }[];
  stackVars: string[];
  compiler: unknown;
  compile(opcodes: unknown, options: object): string;
  aliasable(code: string): unknown;
  append(): void;
  appendEscaped(): void;
  ambiguousBlockValue(): void;
  appendToBuffer(chunks: unknown[]): unknown;
  invokeHelper(paramSize: number, name: string, isSimple: boolean): void;
  invokeKnownHelper(paramSize: number, name: string): void;
  invokePartial(isDynamic: boolean, name: string, indent: string): void;
  matchExistingProgram(child: unknown): unknown;
  mergeSource(declarations: string): unknown;
  nameLookup(parent: unknown, name: string, type: string): unknown;
  objectLiteral(entries: Table): unknown;
  popStack(): unknown;
  push(code: unknown): void;
  pushSource(code: unknown): void;
  quotedString(text: string): string;
  registerDecorator(paramSize: number, name: string): void;
  setupParams(name: string, paramSize: number, params?: unknown[]): Table;
  useRegister(name: string): void;
}

export interface Instance {
  VERSION: string;
  helpers: Table<Helper>;
  partials: Table;
  decorators: Table;
  Exception: new (message: string, node?: { loc: Location }) => Error;
  Compiler: new () => { compile(tree: unknown, options: object): unknown };
  JavaScriptCompiler: new () => CodeGenerator;
  Parser: { lexer: { yylloc?: { first_line: number; first_column: number } } };
  Utils: { extend(...objects: unknown[]): Table };
  VM: {
    noop: Program;
    invokePartial(partial: Program | undefined, context: unknown, options: CallOptions): unknown;
    wrapProgram(container: object, index: number, body: Body, ...scope: unknown[]): Program;
  };
  create(): Instance;
  createFrame(data: Table): Table;
  log(...args: unknown[]): void;
  registerHelper(...args: unknown[]): void;
  unregisterHelper(...args: unknown[]): void;
  parse(textOrTree: unknown, options: object): unknown;
  parseWithoutProcessing(text: string, options: object): unknown;
  compile(text: string, options: object): Program;
}

/** The options in `drivers.handlebars` that the driver reads as well as passes on. */
export interface NativeOptions {
  allowCallsToHelperMissing?: boolean;
  allowedProtoMethods?: Table<boolean>;
  allowedProtoProperties?: Table<boolean>;
  allowProtoMethodsByDefault?: boolean;
  allowProtoPropertiesByDefault?: boolean;
  assumeObjects?: boolean;
  compat?: boolean;
  configure?: unknown;
  data?: boolean | Table;
  decorators?: Table;
  helpers?: Table<Helper>;
  knownHelpers?: Table<boolean>;
  knownHelpersOnly?: boolean;
  noEscape?: boolean;
  partials?: Table;
  srcName?: string | undefined;
  strict?: boolean;
  stringParams?: boolean;
  trackIds?: boolean;
  trim?: boolean;
}
