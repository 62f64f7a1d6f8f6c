import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { DriverClass } from '../core/driver.js';
import { type Config, createTemplates, TemplateError, type Templates } from '../entries/main.js';
import { platform } from '../entries/platform.js';
import type { ContractSubject, ContractTemplates } from './subject.js';

export interface Check {
  name: string;
  /** The templates without which the check does not apply. */
  needs?: (keyof ContractTemplates)[];
  run(space: Workspace, templates: Required<ContractTemplates>): void | Promise<void>;
}

export function driverOf({ driver }: ContractSubject): DriverClass {
  const found = typeof driver === 'string' ? platform.loaders.get(driver)?.() : driver;
  assert.ok(found, `There is no built-in type "${driver}"`);
  return found;
}

/** A scratch folder of real templates, for one check. */
export class Workspace {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'anytemplate-')));
  readonly driver: DriverClass;
  /** The subject's template that embeds `card`, under the usual tag name. */
  readonly embed: string;

  constructor(private readonly subject: ContractSubject) {
    this.driver = driverOf(subject);
    const { embed, embedTags } = subject.templates;
    this.embed = embed(embedTags?.[0] ?? 'embed');
  }

  fileName(name: string): string {
    return name + (this.driver.extensions[0] ?? '');
  }

  /** Writes a template, whose name is below `views` and has no extension yet. */
  write(name: string, content: string | Uint8Array): string {
    const path = join(this.folder, 'views', this.fileName(name));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  views(config: Config = {}, options: object = {}): Templates {
    const { type } = this.driver;
    const base = this.subject.config;
    return createTemplates({
      type,
      customDrivers: [this.driver],
      baseDir: this.folder,
      includePaths: ['views'],
      escape: 'html',
      reload: true,
      ...base,
      drivers: { [type]: { ...base?.drivers?.[type], ...options } },
      ...config,
    });
  }

  fill(string: string, params: object, config?: Config): string {
    return this.views(config).fill({ string }, params);
  }

  /** Compares outputs, allowing for each engine's spelling of an entity. */
  equal(actual: string, expected: string): void {
    const { ending } = this.subject;
    const spelled = actual.replace(/&#(?:34|x22);/g, '&quot;').replace(/&#x2F;/g, '/');
    assert.equal(ending ? spelled.replaceAll(ending, '') : spelled, expected);
  }

  async failure(action: () => unknown): Promise<TemplateError> {
    try {
      await action();
    } catch (thrown) {
      assert.ok(thrown instanceof TemplateError, `Expected a TemplateError, got: ${thrown}`);
      return thrown;
    }
    return assert.fail('Expected a TemplateError, but nothing was thrown');
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
