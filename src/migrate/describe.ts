import { dirname, resolve } from 'node:path';
import { readConfig } from '../core/lookup/settings.js';
import { lineAndColumn } from '../core/source.js';
import type { Config } from '../core/types.js';
import { commonHelpers } from './portable/build.js';
import type { Part, Step, Value } from './portable/form.js';
import { Spellings } from './portable/spelling.js';
import { allSteps, allValues, operandsOf, rewriteValues, subvalues } from './portable/traverse.js';
import { Shape } from './proof/shape.js';
import { ANY_KEY, type Slot } from './proof/slot.js';
import { OldTemplates } from './read/old-templates.js';
import type { MigrationPlatform } from './read/platform.js';

export interface Variable {
  name: string;
  /** A `condition` is only tested. */
  kind: 'value' | 'condition' | 'object' | 'loop';
  /** The keys of an object, or of each item of a loop. */
  fields?: Variable[];
}

/** What a template takes from outside itself. */
export interface Description {
  type: string;
  params: Variable[];
  includes: string[];
  components: string[];
  helpers: string[];
  /** The parts that could not be read, whose names are missing from the rest. */
  unread: string[];
}

function variablesIn(slot: Slot): Variable[] {
  return [...slot.fields]
    .filter(([name]) => name !== ANY_KEY && !name.endsWith('()'))
    .map(([name, field]): Variable => {
      if (field.items) return { name, kind: 'loop', fields: variablesIn(field.items) };
      if (field.fields.size > 0) return { name, kind: 'object', fields: variablesIn(field) };
      const isCondition = field.isTested && !field.isPrinted && !field.isComputedWith;
      return { name, kind: isCondition ? 'condition' : 'value' };
    });
}

/** A name that a loop also looks for in outer scopes is shown once, where it is written. */
function innermostOnly(value: Value): Value {
  if (value.kind === 'call' && value.helper.role === 'scoped') {
    return { ...value, helper: { ...value.helper, role: 'path' }, args: value.args.slice(0, 2) };
  }
  const isChain =
    value.kind === 'fallback' || (value.kind === 'call' && value.helper === commonHelpers.orOuter);
  const [inner] = isChain ? operandsOf(value) : [];
  return inner && subvalues(inner).some(({ kind }) => kind === 'local') ? inner : value;
}

function describeUnread({ at: { source, offset }, advice }: Step & { kind: 'manual' }): string {
  return `${source.file}:${lineAndColumn(source, offset).line}: ${advice.split('. ')[0]}`;
}

export function describeTemplate(
  file: string,
  type: string,
  config: Config,
  platform: MigrationPlatform,
): Description {
  const path = resolve(file);
  const old = new OldTemplates(platform, type, readConfig(config, platform), dirname(path));
  const read = new Map<string | undefined, readonly Step[]>();
  const includes = new Set<string | undefined>();
  const visit = (one: string, part?: Part): void => {
    const { body, inlined = [], excerpted = [] } = part?.template() ?? old.read(one);
    read.set(
      one,
      rewriteValues(
        new Spellings([]).apply(
          body.filter((step) => step.kind !== 'assign' || !step.isImplied),
          new Set(),
        ),
        innermostOnly,
      ),
    );
    for (const source of [...inlined, ...excerpted]) includes.add(source.file);
    for (const step of allSteps(body)) {
      if (step.kind !== 'include' || step.computed) continue;
      const { file: other } = step.source;
      includes.add(step.part?.origin.file ?? other);
      if (!step.body && other && !read.has(other)) visit(other, step.part);
    }
  };
  visit(path);
  const shape = new Shape(read.get(path) ?? [], (source) => read.get(source.file));
  const values = allValues([...read.values()].flat());
  const components = values.flatMap((value) => {
    if (value.kind !== 'embed') return [];
    return value.component.kind === 'literal' ? `${value.component.value}` : '(named by a param)';
  });
  const helpers = values.flatMap((value) =>
    value.kind === 'call' && value.helper.configPath ? value.helper.name : [],
  );
  return {
    type,
    params: variablesIn(shape.root),
    includes: [...includes].flatMap((one) => (one === undefined || one === path ? [] : one)),
    components: [...new Set(components)],
    helpers: [...new Set(helpers)],
    unread: allSteps([...read.values()].flat()).flatMap((step) =>
      step.kind === 'manual' ? describeUnread(step) : [],
    ),
  };
}
