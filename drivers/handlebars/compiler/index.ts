import type { Instance, Location, NativeOptions } from '../engine.js';
import { generatorClassOf } from './generator.js';
import { withShortcuts } from './shortcuts.js';

/** The body of a function that takes `places`, made from `locations`, and gives a template spec. */
export interface Generated {
  code: string;
  locations: Location[];
}

export type Generate = (tree: unknown, options: NativeOptions) => Generated;

/** `ownNames` are those of the helpers that anytemplate adds. */
export function generatorOf(handlebars: Instance, ownNames: string[]): Generate {
  const Generator = withShortcuts(generatorClassOf(handlebars, ownNames));
  return (tree, given) => {
    const locations: Location[] = [];
    // The compilers write to their options, and given a `srcName` would make a source map.
    const options = { ...given, srcName: undefined, locations };
    const spec = new Generator().compile(new handlebars.Compiler().compile(tree, options), options);
    return { code: `return ${spec};`, locations };
  };
}
