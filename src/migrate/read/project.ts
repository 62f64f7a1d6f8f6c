import { basename, join, relative, sep } from 'node:path';
import type { ParsedConfig } from '../../../config/schema.js';
import { asTemplateError } from '../../core/failures.js';
import { isInside } from '../../node/disk.js';
import type { Part, Step } from '../portable/form.js';
import { allSteps, includedBy } from '../portable/traverse.js';
import { chooseTemplates, sourceIfReadable } from './choose-templates.js';
import { OldTemplates } from './old-templates.js';
import type { MigrationPlatform } from './platform.js';
import { Unit } from './unit.js';

const OUTSIDE_FOLDER = 'included';

/** The old templates of a migration: those in its source, and the files there that they include. */
export class Project {
  readonly root: string;
  readonly isOneFile: boolean;
  /** By their absolute paths. */
  readonly units = new Map<string | undefined, Unit>();
  /** What the choice of files has to tell. */
  readonly notes: readonly string[];
  private readonly files: readonly string[];
  private readonly config: ParsedConfig;
  private readonly byType = new Map<string, OldTemplates>();
  private readonly targets = new Set<string>();

  constructor(
    readonly platform: MigrationPlatform,
    source: string,
    config: ParsedConfig,
    to: string,
    private readonly extension: string,
  ) {
    const chosen = chooseTemplates(source, config, to, platform);
    this.root = chosen.root;
    this.isOneFile = chosen.isOneFile;
    this.files = chosen.files;
    this.notes = chosen.notes;
    this.config = chosen.config;
    for (const [file, type] of chosen.types)
      this.add(join(this.root, file), this.oldTemplates(type));
    for (const [file, { line, reason }] of chosen.faults)
      this.units.get(join(this.root, file))?.manual(`line ${line}: ${reason}`);
    for (const old of this.byType.values())
      old.survey([...this.units.values()].flatMap((unit) => (unit.old === old ? unit.path : [])));
    // Reading a unit adds those that it includes, which this loop then comes to.
    for (const unit of this.units.values()) this.read(unit);
  }

  get skipped(): string[] {
    const used = new Set([...this.units.values()].flatMap((unit) => [unit.path, ...unit.inlined]));
    return this.files.filter((file) => !used.has(join(this.root, file)));
  }

  private oldTemplates(type: string): OldTemplates {
    if (!this.byType.has(type))
      this.byType.set(type, new OldTemplates(this.platform, type, this.config, this.root));
    return this.byType.get(type) as OldTemplates;
  }

  private add(path: string, old: OldTemplates, part?: Part): void {
    const original = part?.origin.file ?? path;
    const isOwnFile = part !== undefined && part.macro === undefined;
    const file = isOwnFile ? part.name : relative(this.root, original).replaceAll(sep, '/');
    const place =
      isOwnFile || isInside(original, this.root) ? file : `${OUTSIDE_FOLDER}/${basename(original)}`;
    const stem = place.replace(/(?<=[^/])\.[^./]*$/, '');
    // A block has no file, but the proof needs a name for it.
    const target = this.fileTarget(part?.macro ? `${stem}.${part.macro}.trial` : stem, place);
    this.targets.add(target.toLowerCase());
    this.units.set(path, new Unit(path, file, target, old, this.root, part));
  }

  /** Of page.html and page.tmpl, the second keeps its old extension in its name. */
  private fileTarget(stem: string, file: string): string {
    const usual = stem + this.extension;
    let target = this.targets.has(usual.toLowerCase())
      ? `${file === stem ? `${stem}2` : file}${this.extension}`
      : usual;
    while (this.targets.has(target.toLowerCase())) target += this.extension;
    return target;
  }

  private read(unit: Unit): void {
    try {
      const { part } = unit;
      const template = part
        ? { ...part.template(), source: part.origin }
        : unit.old.read(unit.path);
      const { source, body, notes = [], inlined = [] } = template;
      const excerpted = [...(template.excerpted ?? []), ...(part ? [part.origin] : [])];
      unit.provenElsewhere = template.unreachable ?? [];
      unit.source = source;
      Object.assign(unit, { steps: body, asPage: template.asPage, trial: template.trial });
      for (const { at, text } of notes) unit.note(text, at);
      for (const { file } of [...inlined, ...excerpted]) unit.inlined.add(file);
      for (const { file } of excerpted) unit.excerpted.add(file);
      for (const step of allSteps([...body, ...(unit.asPage ?? [])])) this.follow(step, unit);
    } catch (thrown) {
      const { reason, file, line } = asTemplateError(thrown);
      const other = file === undefined || file === unit.path ? '' : ` of ${file}`;
      const place = line === undefined ? '' : `line ${line}${other}: `;
      unit.manual(unit.shortened(`${place}${reason.replace(/\s*\n\s*/g, ' ')}`));
      unit.source = sourceIfReadable(unit.path, this.config.encoding) ?? unit.source;
    }
  }

  /** An include that lies outside the source is inlined if it can be, and else migrated too. */
  private follow(step: Step, from: Unit): void {
    const parts = step.kind === 'include' ? [step.part ?? [], step.otherParts ?? []].flat() : [];
    for (const part of step.kind === 'define' ? [step.part] : parts)
      if (!this.units.has(part.source.file)) this.add(`${part.source.file}`, from.old, part);
    for (const { file } of step.kind === 'include' ? includedBy(step) : []) {
      if (!file || this.units.has(file)) continue;
      if (!('body' in step) || isInside(file, this.root)) this.add(file, from.old);
    }
  }
}
