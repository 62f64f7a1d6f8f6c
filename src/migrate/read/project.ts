import { basename, join, relative, sep } from 'node:path';
import type { ParsedConfig } from '../../../config/schema.js';
import { asTemplateError } from '../../core/failures.js';
import { isInside } from '../../node/disk.js';
import type { IncludeStep, Part } from '../portable/form.js';
import { allSteps } from '../portable/traverse.js';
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
    const file = relative(this.root, original).replaceAll(sep, '/');
    const place = isInside(original, this.root) ? file : `${OUTSIDE_FOLDER}/${basename(original)}`;
    const stem = place.replace(/(?<=[^/])\.[^./]*$/, '');
    const target = part ? this.partTarget(stem, part) : this.fileTarget(stem, place);
    this.targets.add(target.toLowerCase());
    this.units.set(path, new Unit(path, file, target, old, this.root, part));
  }

  /** Of page.html and page.tmpl, the second keeps its old extension in its name. */
  private fileTarget(stem: string, file: string): string {
    const usual = stem + this.extension;
    let target = this.targets.has(usual.toLowerCase()) ? file + this.extension : usual;
    while (this.targets.has(target.toLowerCase())) target += this.extension;
    return target;
  }

  private partTarget(stem: string, { name = 'included' }: Part): string {
    for (let count = 1; ; count++) {
      const own = name.replace(/[^\w-]+/g, '-') + (count > 1 ? `-${count}` : '');
      const target = `${stem}.${own}${this.extension}`;
      if (!this.targets.has(target.toLowerCase())) return target;
    }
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
      unit.steps = body;
      for (const { at, text } of notes) unit.note(text, at);
      for (const { file } of [...inlined, ...excerpted]) unit.inlined.add(file);
      for (const { file } of excerpted) unit.excerpted.add(file);
      for (const step of allSteps(body)) if (step.kind === 'include') this.follow(step, unit);
    } catch (thrown) {
      const { reason, file, line } = asTemplateError(thrown);
      const other = file === undefined || file === unit.path ? '' : ` of ${file}`;
      const place = line === undefined ? '' : `line ${line}${other}: `;
      unit.manual(unit.shortened(`${place}${reason.replace(/\s*\n\s*/g, ' ')}`));
      unit.source = sourceIfReadable(unit.path, this.config.encoding) ?? unit.source;
    }
  }

  /** An include that lies outside the source is inlined if it can be, and else migrated too. */
  private follow({ source: { file }, body, part }: IncludeStep, from: Unit): void {
    if (!file || this.units.has(file)) return;
    if (!body || isInside(file, this.root)) this.add(file, from.old, part);
  }
}
