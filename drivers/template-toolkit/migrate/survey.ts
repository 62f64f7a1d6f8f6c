import type { Expression } from '../../../src/compiler/tree.js';
import type { CompileContext, Source } from '../../../src/core/driver-kit.js';
import type { View } from '../../../src/migrate/portable/dialect.js';
import type { Helper } from '../../../src/migrate/portable/form.js';
import { Names } from '../../../src/migrate/portable/names.js';
import type TemplateToolkitDriver from '../driver.js';
import type { ToolkitOptions } from '../options/schema.js';
import { Application } from './application.js';
import { helpers, isVirtual, methodHelper } from './helpers.js';
import { type OldFile, Reach } from './reach.js';
import { nameOf, type Origin, Usage } from './usage.js';

const RULES = {
  always: [
    'a method without arguments, or a function, is its result',
    '"0" is false; true prints as 1, false as nothing, and a fraction with 15 digits',
    'a Map is a hash, and a Set a list',
  ],
  objects: 'a loop over a hash gives its sorted pairs, and one over text gives that text once',
  calls: 'a call of a method or a function that is missing gives nothing',
  hidden: 'names that start with "_" are hidden',
};

/** What is known of a whole tree before its files are lowered, and what they ask of the view. */
export class Survey {
  readonly options: ToolkitOptions;
  readonly escapes: boolean;
  readonly reach: Reach;
  readonly usage: Usage;
  readonly application: Application;
  /** The names for which the new templates rely on the view. See `USES` of copied/data.ts. */
  readonly asked = {
    methods: new Set<string>(),
    entries: new Set<string>(),
    objects: new Set<string>(),
    present: new Set<string>(),
    escaped: new Set<string>(),
    variables: new Set<string>(),
    functions: new Set<string>(),
    callable: new Set<string>(),
    helpers: new Set<string>(),
  };
  /** DEFAULT never called a function to see whether it is true, which the view has done. */
  readonly defaulted = new Set<string>();
  readsPrivateNames = false;
  private readonly names: Names;
  private readonly macroNames = new Map<string, string>();

  constructor(
    readonly driver: TemplateToolkitDriver,
    context: CompileContext,
    sources: readonly Source[],
  ) {
    this.options = driver.options;
    this.escapes = driver.escape === 'html';
    this.reach = new Reach(driver, context, sources);
    this.usage = new Usage([...this.reach.files.values()]);
    this.application = new Application(driver);
    this.names = new Names([...this.usage.variables(), ...Object.keys(driver.helpers)]);
  }

  /** A variable that no template has. */
  newName(hint: string): string {
    const name = this.names.take(hint);
    this.names.release(name);
    return name;
  }

  /** The variable that holds the blocks, or the macros, of a name. */
  macroName(kind: 'block' | 'macro', name: string): string {
    const key = `${kind} ${name}`;
    if (!this.macroNames.has(key)) {
      const files = [...this.reach.files.values()];
      const isElsewhere = (file: OldFile): boolean =>
        file.tree.source.text.includes(name) && this.reach.macrosNamed(name, file).length === 0;
      // A macro is a variable already, and keeps its name unless other files mean a param by it.
      const isOwn =
        kind === 'macro' && !this.usage.of(name).origins.size && !files.some(isElsewhere);
      if (isOwn) this.names.release(name);
      this.macroNames.set(key, this.names.take(name, `${name}_${kind}`));
    }
    return this.macroNames.get(key) as string;
  }

  /** Where a variable of a file may have got its value, other than from the params. */
  originsOf(name: string, file: OldFile): [OldFile, Origin][] {
    const { origins } = this.usage.of(name);
    if (origins.size === 0) return [];
    return this.reach
      .familyOf(file)
      .flatMap((one) => (origins.get(one) ?? []).map((origin): [OldFile, Origin] => [one, origin]));
  }

  /** Whether a key is written with brackets everywhere. */
  isMethod(key: string): boolean {
    return this.usage.of(key).calls.key > 0 && !isVirtual(key);
  }

  isFunction(name: string): boolean {
    const { calls, origins } = this.usage.of(name);
    return calls.variable > 0 && origins.size === 0;
  }

  /** Whether the view can give an object for a path, whatever the data. If so, it is asked to. */
  makesPresent(node: Expression, file: OldFile, isObject: (owner: Expression) => boolean): boolean {
    const name = nameOf(node);
    if (name === undefined || !this.isData(node, file)) return false;
    const usage = this.usage.of(name);
    if (!usage.isOnly('owner', 'passed') || usage.origins.size > 0) return false;
    if (node.kind === 'member' && !isObject(node.object)) return false;
    this.asked.present.add(name);
    return true;
  }

  /**
   * Whether the view can give an object for a value whenever that is true. If so, it is asked to.
   * For a loop, a list that a template has made does as well.
   */
  makesObject(node: Expression, file: OldFile, isLooped = false): boolean {
    const names = this.viewedNames(node, file, '', new Set(), isLooped);
    for (const name of names ?? []) this.asked.objects.add(name);
    return names !== undefined;
  }

  /** Whether the view can show a path as text even if it is markup. If so, it is asked to. */
  makesText(node: Expression, file: OldFile): boolean {
    const name = nameOf(node) ?? '';
    const isSet = node.kind !== 'member' && this.originsOf(name, file).length > 0;
    if (
      name === '' ||
      isSet ||
      !this.isData(node, file) ||
      !this.usage.of(name).isOnly('escaped', 'tested', 'owner', 'passed', 'compared')
    )
      return false;
    this.asked.escaped.add(name);
    return true;
  }

  view(): View {
    const { escapes, asked, options } = this;
    const lists = Object.entries(asked).map(([use, names]) => [use, [...names].sort()]);
    const option = options.VARIABLES ? 'VARIABLES' : 'PRE_DEFINE';
    const values = options[option];
    return {
      maker: helpers.viewing,
      settings: { escapes, hidesPrivate: options.PRIVATE, ...Object.fromEntries(lists) },
      helpers: [...asked.entries].flatMap((key): Helper | [] => methodHelper(key, escapes) ?? []),
      eagerNames: this.defaulted,
      objectNames: asked.objects,
      show: helpers.asValue,
      restore: helpers.restored,
      rules: [
        ...RULES.always,
        ...(asked.objects.size > 0 ? [RULES.objects] : []),
        ...(asked.methods.size + asked.functions.size > 0 ? [RULES.calls] : []),
        ...(this.readsPrivateNames ? [RULES.hidden] : []),
      ],
      ...(values && { presets: { path: ['drivers', this.driver.type, option], values } }),
    };
  }

  private isData(node: Expression, file: OldFile): boolean {
    return this.viewedNames(node, file, '', new Set(), false) !== undefined;
  }

  /** The names under which the view shows a value, or its items. Nothing if a template made it. */
  private viewedNames(
    node: Expression,
    file: OldFile,
    suffix: string,
    seen: Set<string>,
    isLooped: boolean,
  ): string[] | undefined {
    const all = (parts: (string[] | undefined)[]): string[] | undefined =>
      parts.includes(undefined) ? undefined : (parts as string[][]).flat();
    const of = (one: Expression): string[] | undefined =>
      this.viewedNames(one, file, suffix, seen, isLooped);
    const isWhole = suffix === '';
    if (node.kind === 'plugin') return isWhole ? [] : undefined;
    if (node.kind === 'literal') return node.value === '' || node.value === 0 ? [] : undefined;
    if (node.kind === 'list') return isLooped && isWhole ? [] : undefined;
    if (node.kind === 'logical') return all([of(node.left), of(node.right)]);
    if (node.kind === 'conditional') return all([of(node.whenTrue), of(node.whenFalse)]);
    const name = nameOf(node);
    if (name === undefined || name.startsWith('_')) return undefined;
    const hasArguments = 'args' in node && Boolean(node.args?.length);
    if (node.kind === 'member') {
      const isPlain = this.isPlainStep(name, hasArguments);
      const owner = isPlain && this.viewedNames(node.object, file, '', seen, false);
      return owner ? [...(this.isMethod(name) ? owner : []), name + suffix] : undefined;
    }
    const isOwn = ['loop', 'template', 'component', 'global'].includes(name);
    if (isOwn || this.application.function(name) || this.reach.macrosNamed(name, file).length > 0)
      return undefined;
    if (hasArguments && !this.isFunction(name)) return undefined;
    const key = `${name} ${suffix} ${isLooped}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const origins = this.originsOf(name, file).map(([other, { value, isItem }]) => {
      const inner = isItem ? `[]${suffix}` : suffix;
      // A recursion through ever deeper lists would not end.
      return value && inner.length < 8
        ? this.viewedNames(value, other, inner, seen, isLooped)
        : undefined;
    });
    return all([[name + suffix], ...origins]);
  }

  /** Whether a step of a view is always written as the target's own. */
  private isPlainStep(key: string, hasArguments: boolean): boolean {
    if (isVirtual(key) || this.application.hasVirtualMethod(key)) return false;
    return this.isMethod(key) || (!hasArguments && isPlainKey(key));
  }
}

const JAVASCRIPT_MEMBERS = [String.prototype, Array.prototype, Number.prototype];

/** Whether the targets read this key of any value as Template Toolkit does. */
export function isPlainKey(name: string): boolean {
  const isSpecial = name === 'then' || JAVASCRIPT_MEMBERS.some((members) => name in members);
  return /^[a-z_]\w*$/i.test(name) && !isSpecial;
}
