export type Params = Record<string, unknown>;

/** What can be given as params: any object, or with a schema some of its keys. */
export type ParamsInput<Shape> = Params extends Shape
  ? object
  : { [Name in keyof Shape]?: Shape[Name] | PromiseLike<Shape[Name]> };

/** A loaded template with its params. `Shape` is the input type of its schema, if it has one. */
export interface Template<Shape extends object = Params> {
  /** The absolute path of its file, its name in `sources`, or nothing for a string. */
  readonly filename: string | undefined;
  readonly source: string;
  readonly type: string;
  /** The engine's own object. */
  readonly object: unknown;

  /** Lists the names of the params. */
  param(): string[];
  param<Name extends keyof Shape & string>(name: Name): Shape[Name] | undefined;
  param<Name extends keyof Shape & string>(
    name: Name,
    value: Shape[Name] | PromiseLike<Shape[Name]>,
  ): this;
  param(values: ParamsInput<Shape>): this;
  /** The live object that holds the params. */
  getParamHash(): Partial<Shape>;
  clearParams(): this;

  output(params?: ParamsInput<Shape>): string;
  /** Waits for params that are promises, and for async components, which run concurrently. */
  outputAsync(params?: ParamsInput<Shape>): Promise<string>;
  /** The page as UTF-8, each part as soon as all before it is ready. */
  stream(params?: ParamsInput<Shape>): ReadableStream<Uint8Array>;
}
