import type { Tree } from '../../compiler/tree.js';
import type { Params, Template } from '../../core/template.js';
import { Templates } from '../../core/templates.js';
import type { Config } from '../../core/types.js';
import type { Conversion } from '../convert/convert.js';
import { type Helper, TRIAL_PAGE, TRIAL_REPORT } from '../portable/form.js';
import { allValues } from '../portable/traverse.js';
import { echoComponent, type OldTemplates, type Replacement } from '../read/old-templates.js';
import type { Project } from '../read/project.js';
import { standIn } from '../read/stand-in.js';
import type { Unit } from '../read/unit.js';
import type { Target } from '../targets/target.js';
import { copyOf, type Render } from './compare.js';
import { type Dress, dressed, type KnownNames, resultKey } from './dress.js';
import { effectsOf } from './effects.js';

export interface Sides {
  readonly before: Render;
  readonly after: Render;
  /** The params that a template sees, as a copy if it could change them. */
  protect(data: Params): Params;
}

type Exports = Record<string, ((...args: unknown[]) => unknown) | undefined> & {
  default: Record<string, unknown>;
};

const TRIAL_PREFIX = 'trial of ';

function renderer(
  templates: Templates,
  name: string | { string: string },
): (params: Params) => string {
  let template: Template | undefined;
  return (params) => {
    template ??= templates.load(name);
    return template.clearParams().output(params);
  };
}

function namesIn(units: readonly Unit[], { view }: Conversion): KnownNames {
  const calls = allValues(units.flatMap(({ steps = [] }) => steps)).flatMap((value) =>
    value.kind === 'call' && value.helper.role === 'cursor' ? [value.args] : [],
  );
  const methods = calls.map(([, key]) => (key?.kind === 'literal' ? `${key.value}` : 'next'));
  const owners = calls.flatMap(([owner]) => (owner && 'name' in owner ? owner.name : []));
  return {
    eager: view?.eagerNames ?? new Set(),
    objects: view?.objectNames ?? new Set(),
    methods: new Set(methods.filter((key) => key !== 'shift' && key !== 'pop')),
    owners: new Set(owners),
  };
}

/** Renders the old tree and the new one, with the very text of `helpers.mjs`. */
export class Renderers {
  private readonly observed = new Map<string, Templates>();
  private readonly replacements: Replacement[] = [];
  private readonly migrated: Templates;
  private readonly names: KnownNames;
  /** Of the render that is running. They may say what a function of the application gives. */
  private params: Params = {};

  private constructor(
    private readonly project: Project,
    config: Config,
    private readonly conversion: Conversion,
    private readonly module: Exports,
  ) {
    const units = [...project.units.values()];
    const functions = conversion.helpers
      .fromApplication()
      .map(({ name, helper }) => [name, this.functionFor(helper)]);
    const sources = units.flatMap(
      ({ report, output, trialOutput, isWritten }): [string, string][] => [
        ...(isWritten ? [[report.target, output] as [string, string]] : []),
        ...(trialOutput === undefined
          ? []
          : [[trialNameOf(report.target), trialOutput] as [string, string]]),
      ],
    );
    const helpers = { ...module.default, ...Object.fromEntries(functions) };
    const own = {
      reload: false,
      sources: new Map(sources),
      helpers,
      componentHandler: echoComponent,
    };
    this.migrated = new Templates({ ...config, ...own }, project.platform);
    this.names = namesIn(units, conversion);
  }

  static async create(
    project: Project,
    config: Config,
    conversion: Conversion,
    target: Target,
  ): Promise<Renderers> {
    const { helpers, view } = conversion;
    const text = helpers.toModule(target.helperAdapter, view, {
      showOne: view?.show,
      restoreOne: view?.restore,
    });
    const module = await import(
      `data:text/javascript;base64,${Buffer.from(text).toString('base64')}`
    );
    return new Renderers(project, config, conversion, module);
  }

  /** A file as a page. */
  direct(unit: Unit): Sides {
    const [before, after] = [
      renderer(this.old(unit.old, false), unit.path),
      renderer(this.migrated, unit.report.target),
    ];
    return {
      before: (data, dress) => before(this.given(unit, data, dress)),
      after: (data, dress) => after(this.viewed(this.given(unit, data, dress), unit, data)),
      protect: (data) => this.protect(unit, data),
    };
  }

  /** A file or a block as its callers run it. What it hands back and changes is added to its output. */
  trial(unit: Unit): Sides {
    const { old, results } = unit;
    const asItIs = (value: unknown): unknown => value;
    const { showOne = asItIs, restoreOne = asItIs } = this.module;
    const before = renderer(this.old(old, true), { string: TRIAL_PREFIX + unit.path });
    const after = renderer(this.migrated, trialNameOf(unit.report.target));
    const variable = `${old.dialect.pageVariable}`;
    const pageIn = (params: Params): unknown =>
      (typeof params[variable] === 'object' && params[variable]) || {};
    const effects = (data: Params, inputs: Params, outputs: Params): string =>
      effectsOf(
        Object.keys(data).filter(
          (name) => unit.reads.has(name) && name !== variable && typeof data[name] === 'object',
        ),
        inputs,
        results,
        outputs,
        old.escapes,
      );
    return {
      before: (data, dress) => {
        let reported = '';
        const report = (inputs: Params, outputs: Params): void => {
          reported = effects(dress ? {} : data, inputs, outputs);
        };
        const params = this.given(unit, data, dress);
        return (
          before({ ...params, [TRIAL_PAGE]: pageIn(params), [TRIAL_REPORT]: report }) + reported
        );
      },
      after: (data, dress) => {
        const [params, shared] = [this.given(unit, data, dress), {}];
        const own = { [variable]: showOne(pageIn(params)), [this.conversion.handover]: shared };
        const output = after(Object.assign(this.viewed(params, unit, data), own));
        const outputs = Object.entries(shared).map(([name, value]) => [name, restoreOne(value)]);
        return output + effects(dress ? {} : data, params, Object.fromEntries(outputs));
      },
      protect: (data) => this.protect(unit, data),
    };
  }

  private protect({ old }: Unit, data: Params): Params {
    const { presets } = this.conversion.view ?? {};
    const params = presets ? { ...presets.values, ...data } : data;
    return old.dialect.onlyReads ? params : copyOf(params);
  }

  private given({ old }: Unit, data: Params, dress: Dress | undefined): Params {
    this.params = old.dialect.onlyReads && !dress ? data : dressed(data, dress, this.names);
    return this.params;
  }

  /** What the new config's hook does. Made-up data is spelled as the templates are. */
  private viewed(given: Params, { samples }: Unit, data: Params): Params {
    const { respellParams, viewOf } = this.module;
    const { presets } = this.conversion.view ?? {};
    const isSample = samples.some(({ params }) => params === data);
    const params = respellParams && isSample ? respellParams(given) : given;
    return (viewOf?.(presets ? { ...presets.values, ...(params as Params) } : params) ??
      params) as Params;
  }

  /** The new side's function for one of the application. The old side gets the same stand-in. */
  private functionFor({ name, run, adapted, configPath = [] }: Helper): unknown {
    if (!adapted) {
      if (!run) this.replacements.push([configPath, standIn(name)]);
      return run ?? standIn(name);
    }
    const value =
      typeof adapted.value === 'function'
        ? this.steered(adapted.value, resultKey(name))
        : adapted.value;
    if (value !== adapted.value) this.replacements.push([configPath, value]);
    return this.module[adapted.adapter.name]?.(value, adapted.key);
  }

  /** A branch may need a result that a function does not give for the data tried. */
  private steered(run: object, key: string): object {
    const resultOr = (args: unknown[], usual: () => unknown): object => {
      const given = this.params[key];
      if (given === undefined) return usual() as object;
      return typeof given === 'function' ? given(...args) : (given as object);
    };
    return new Proxy(run as () => unknown, {
      apply: (own, self, args) => resultOr(args, () => Reflect.apply(own, self, args)),
      construct: (own, args) => Object(resultOr(args, () => Reflect.construct(own, args))),
    });
  }

  private old(old: OldTemplates, isTrial: boolean): Templates {
    const key = `${old.type} ${isTrial}`;
    if (!this.observed.has(key)) {
      const macros = new Set([...this.project.units.values()].map(({ part }) => part?.macro));
      const trials = [...this.project.units.values()].flatMap(
        ({ path, trial, needs, reads, results }) => {
          const variables = (names: Iterable<string>): string[] =>
            [...names].filter((name) => !macros.has(name));
          const tree = (): Tree =>
            (trial as NonNullable<typeof trial>)({
              needs,
              inputs: variables(reads),
              results: variables(results),
            });
          return isTrial && trial ? [[TRIAL_PREFIX + path, tree] as const] : [];
        },
      );
      this.observed.set(key, old.observed(this.replacements, new Map(trials)));
    }
    return this.observed.get(key) as Templates;
  }
}

/** Beside the file, so that relative names mean the same. */
function trialNameOf(target: string): string {
  return target.replace(/[^/]*$/, 'trial of $&');
}
