import type { DriverClass } from '../core/driver.js';
import type { Config } from '../core/types.js';

/**
 * Small templates in a driver's own syntax, each with the output that it must give. Leave one out
 * if the engine has no such feature, and its checks are left out too.
 */
export interface ContractTemplates {
  /** `<p>NAME</p>`, from the param `name`. */
  variable: string;
  /** `<p>NAME</p>`, from the param `name`, in the engine's way of not escaping. */
  raw?: string;
  /** `<p>NAME</p>`, from `user.name`. */
  path?: string;
  /** `<b>yes</b>` if the param `show` is true, else `<b>no</b>`. */
  condition?: string;
  /** `<i>NAME</i>` for the `name` of each of `items`. */
  loop?: string;
  /** `<div>`, the template `name` with the param `name` in reach, `</div>`. */
  include?(name: string): string;
  /** `<p>RESULT</p>`, from the helper `shout` called with the param `name`. */
  helper?: string;
  /** `<div>`, the component `card` with the text `x y` and the param `id`, `</div>`. */
  embed(tag: string): string;
  /** The tag name of `embed` by default, and another that the syntax allows. */
  embedTags?: [usual: string, renamed: string];
  /** For each of `items`, the component `card` with that item's `id`. */
  embedInLoop?: string;
  /** The component `card` if the param `show` is true, else nothing. */
  embedInCondition?: string;
  /** `<main>BODY</main>`, from the param `body`, printed as any other param is. */
  layout: string;
  /** A template with a syntax error on line 3. */
  syntaxError?: string;
  /** A template that calls the helper `shout` on line 3. */
  helperOnLine3?: string;
}

/** A driver under test: a class of your own, or a built-in type. */
export interface ContractSubject {
  driver: DriverClass | string;
  templates: ContractTemplates;
  /** Config that every check lies over. */
  config?: Config;
  /** What the engine adds to the end of every template, such as a line terminator. */
  ending?: string;
}
