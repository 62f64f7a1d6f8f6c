import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { ParsedConfig } from '../../../config/schema.js';
import { TemplateError } from '../../core/errors.js';
import { asTemplateError } from '../../core/failures.js';
import type { Source } from '../../core/source.js';
import type { Config } from '../../core/types.js';
import { readSource } from '../../node/data-file.js';
import { isInside, statIfExists } from '../../node/disk.js';
import { filesBelow } from '../../node/folders.js';
import type { IncludeStep, Part } from '../portable/form.js';
import { allSteps } from '../portable/traverse.js';
import { OldTemplates } from './old-templates.js';
import type { MigrationPlatform } from './platform.js';
import { TypeDetector } from './type-detector.js';
import { Unit } from './unit.js';

/** Programs, manuals and backups, which may well quote a tag. */
const NEVER_TEMPLATES = /(?:\.(?:p[lm]|cgi|t|pod|md|po|pot|[cm]?[jt]s|json|ya?ml|bak|orig)|~)$/i;
const OUTSIDE_FOLDER = 'included';
const LARGEST_GUESSED = 2_000_000;

/** The old templates of a migration: those in its source, and the files there that they include. */
export class Project {
  readonly root: string;
  readonly isOneFile: boolean;
  /** By their absolute paths. */
  readonly units = new Map<string | undefined, Unit>();
  private readonly files: string[];
  private readonly byType = new Map<string, OldTemplates>();
  private readonly targets = new Set<string>();

  constructor(
    readonly platform: MigrationPlatform,
    source: string,
    private readonly config: ParsedConfig,
    private readonly to: string,
    private readonly extension: string,
  ) {
    const path = resolve(source);
    const stats = statIfExists(path);
    if (!stats) throw new TemplateError(`There is no file or folder "${source}"`);
    this.isOneFile = !stats.isDirectory();
    this.root = this.isOneFile ? dirname(path) : path;
    this.files = this.isOneFile ? [basename(path)] : filesBelow(path);
    const detector = new TypeDetector(config as Config, platform);
    for (const file of this.files) {
      const type = this.typeOf(file, detector);
      if (type) this.add(join(this.root, file), this.oldTemplates(type));
    }
    if (this.units.size === 0) throw this.nothingFound(source, detector);
    // Reading a unit adds those that it includes, which this loop then comes to.
    for (const unit of this.units.values()) this.read(unit);
  }

  get skipped(): string[] {
    const used = new Set([...this.units.values()].flatMap((unit) => [unit.path, ...unit.inlined]));
    return this.files.filter((file) => !used.has(join(this.root, file)));
  }

  private typeOf(file: string, detector: TypeDetector): string | undefined {
    const { listed } = detector;
    const type = listed.length > 0 ? detector.listedTypeOf(file) : detector.typeOf(file);
    if (this.isOneFile) return type ?? listed[0];
    if (listed.length === 1) return type ?? this.typeByContent(file, listed[0] as string);
    // In a mixed tree, what is in the new engine already, or is code, stays as it is.
    return type !== this.to && this.platform.dialects.has(type ?? '') ? type : undefined;
  }

  /** Applications give their templates all kinds of extensions, such as .tpl and .inc. */
  private typeByContent(file: string, type: string): string | undefined {
    const tag = this.platform.dialects.get(type)?.().tag;
    const path = join(this.root, file);
    if (!tag || NEVER_TEMPLATES.test(file) || statSync(path).size > LARGEST_GUESSED)
      return undefined;
    const text = sourceIfReadable(path, this.config.encoding)?.text ?? readFileSync(path, 'latin1');
    return tag.test(text) && !text.includes('\0') ? type : undefined;
  }

  private nothingFound(source: string, { listed }: TypeDetector): TemplateError {
    const endings = listed.flatMap(
      (type) => this.oldTemplates(type).driverSettings.options.templateExtension,
    );
    const reason =
      listed.length > 0
        ? `no file ends in ${endings.join(' or ')}. Set "templateExtension" for the driver in the config`
        : 'name their type with --from';
    return new TemplateError(`There are no templates to migrate in "${source}": ${reason}`);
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

function sourceIfReadable(path: string, encoding: string | undefined): Source | undefined {
  try {
    return readSource(path, encoding);
  } catch {
    // Its unit already has the reason.
    return undefined;
  }
}
