import { TemplateError } from '../../../core/errors.js';
import type { Names } from '../../portable/names.js';
import { type Declaration, type Module, readModule } from './module-reader.js';

const STAND_INS = new URL('./stand-ins.js', import.meta.url).href;
const CORE = new URL('../../../core/', import.meta.url).href;

/**
 * Copies functions out of the built package, with all that they use, into the text of one module.
 * So a migrated project runs the very code that the old dialect ran, without depending on it.
 */
export class Bundle {
  private readonly modules = new Map<string, Module>();
  /** The name in the bundle of each declaration, by its module and its name there. */
  private readonly copied = new Map<string, string>();
  private readonly reserved = new Map<string, string>();
  private readonly imports: string[] = [];
  private readonly pieces: string[] = [];

  constructor(private readonly names: Names) {}

  /** Asks that what `name` means in a module be called `wanted`, should it be copied. */
  reserve(url: string, name: string, wanted: string): void {
    const { key } = this.origin(url, name);
    if (!this.reserved.has(key)) this.reserved.set(key, wanted);
  }

  /** Copies what `name` means in a module, and gives its name in the bundle. */
  add(url: string, name: string): string {
    const found = this.resolve(url, name);
    if (found) return found;
    throw new TemplateError(`Cannot copy the helper "${name}": ${url} does not declare it`);
  }

  toString(): string {
    return [this.imports.join('\n'), ...this.pieces].filter(Boolean).join('\n\n');
  }

  private module(url: string): Module {
    if (!this.modules.has(url)) this.modules.set(url, readModule(url));
    return this.modules.get(url) as Module;
  }

  /** Follows imports to where a name is declared. */
  private origin(given: string, name: string): { url: string; name: string; key: string } {
    const hasStandIn = given.startsWith(CORE) && this.module(STAND_INS).declarations.has(name);
    const url = hasStandIn ? STAND_INS : given;
    const imported = url.startsWith('node:') ? undefined : this.module(url).imports.get(name);
    if (!imported) return { url, name, key: `${url} ${name}` };
    if (imported.name !== '*') return this.origin(imported.from, imported.name);
    throw new TemplateError(`Cannot copy "${name}" of ${url}: only named imports can be followed`);
  }

  private resolve(from: string, mentioned: string): string | undefined {
    const { url, name, key } = this.origin(from, mentioned);
    const known = this.copied.get(key);
    if (known) return known;
    const module = url.startsWith('node:') ? undefined : this.module(url);
    const declaration = module?.declarations.get(name);
    if (module && !declaration) return undefined;
    const own = this.reserved.get(key) ?? this.names.take(name);
    this.copied.set(key, own);
    if (declaration) this.pieces.push(this.renamed(declaration, url));
    else this.imports.push(`import { ${name}${own === name ? '' : ` as ${own}`} } from '${url}';`);
    return own;
  }

  /** Copying what a declaration mentions first puts constants before their use. */
  private renamed({ text, mentions }: Declaration, url: string): string {
    let result = '';
    let position = 0;
    for (const { name, start, end, isShorthand } of mentions.toSorted(
      (a, b) => a.start - b.start,
    )) {
      const own = this.resolve(url, name) ?? name;
      if (own === name) continue;
      result += text.slice(position, start) + (isShorthand ? `${name}: ${own}` : own);
      position = end;
    }
    return result + text.slice(position);
  }
}
