// The parts of Handlebars that the driver uses, most of which its own types leave out.
import type { Place } from '../../src/core/driver-kit.js';

/** The package's main module would add to `require.extensions`, which is global. */
export const HANDLEBARS_MODULE = 'handlebars/dist/cjs/handlebars.js';

export type Table<Value = unknown> = Record<string, Value>;
export type Helper = (this: unknown, ...args: unknown[]) => unknown;
export type Program = (context: unknown, options: object) => string;
export type LookupProperty = (parent: unknown, name: string) => unknown;
/** Gives the value that was read from a parent, if a template may see it. */
export type AdmitProperty = (parent: unknown, name: string, value: unknown) => unknown;

export interface Location {
  start: { line: number; column: number };
}

/** What compiled code hands to a helper or a partial. Our code generator adds `place`. */
export interface CallOptions {
  name?: string;
  hash?: Table | undefined;
  fn?: Program;
  place?: Place;
  lookupProperty?: LookupProperty;
}

/** The object through which compiled code reaches the runtime. The last four are ours. */
export interface Container {
  partials: unknown;
  lookupProperty: LookupProperty;
  escapeExpression(value: unknown): string;
  invokePartial(partial: unknown, context: unknown, options: CallOptions): string;
  admit: AdmitProperty;
  printRaw(value: unknown): string;
  places: readonly Place[];
  locate(thrown: unknown, place: Place): unknown;
}

export interface TemplateSpec {
  main(container: Container): string;
}

export interface CodeGenerator {
  options: { strict?: boolean; assumeObjects?: boolean; addPlace(location: Location): number };
  source: { currentLocation: Location; wrap(chunks: unknown[]): unknown };
  compiler: unknown;
  compile(opcodes: unknown, options: object, context: undefined, asObject: true): TemplateSpec;
  append(): void;
  appendEscaped(): void;
  ambiguousBlockValue(): void;
  appendToBuffer(chunks: unknown[]): unknown;
  invokeHelper(paramSize: number, name: string, isSimple: boolean): void;
  matchExistingProgram(child: unknown): unknown;
  mergeSource(declarations: string): unknown;
  nameLookup(parent: unknown, name: string, type: string): unknown;
  popStack(): unknown;
  pushSource(code: unknown): void;
  quotedString(text: string): string;
  setupParams(name: string, paramSize: number, params?: unknown[]): Table;
}

export interface Instance {
  helpers: Table<Helper>;
  decorators: Table;
  SafeString: new (text: string) => object;
  Compiler: new () => { compile(tree: unknown, options: object): unknown };
  JavaScriptCompiler: new () => CodeGenerator;
  Parser: { lexer: { yylloc?: { first_line: number; first_column: number } } };
  VM: { resolvePartial(partial: unknown, context: unknown, options: CallOptions): unknown };
  parse(text: string, options: object): unknown;
  compile(text: string, options: object): Program;
  template(spec: TemplateSpec): Program;
}

export interface HandlebarsModule {
  create(): Instance;
}

/** The options in `drivers.handlebars` that the driver reads as well as passes on. */
export interface NativeOptions {
  allowCallsToHelperMissing?: boolean;
  allowedProtoMethods?: Table<boolean>;
  allowedProtoProperties?: Table<boolean>;
  allowProtoMethodsByDefault?: boolean;
  allowProtoPropertiesByDefault?: boolean;
  data?: boolean | Table;
  decorators?: Table;
  helpers?: Table<Helper>;
  knownHelpers?: Table<boolean>;
  noEscape?: boolean;
  partials?: Table<string | Program>;
}
