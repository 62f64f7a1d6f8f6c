import {
  asTemplateError,
  type CompileContext,
  type Limits,
  limitError,
  type Place,
  type Source,
  TemplateError,
  TemplateSyntaxError,
} from '../../../src/core/driver-kit.js';

/** An `include` or an `extends`, by the type of its node. */
export interface Reference {
  type: 'Include' | 'RawInclude' | 'Extends';
  name: string;
  line: number | undefined;
  column: number | undefined;
}

interface Step {
  name: string;
  place: Place;
}

/** What a file comes to, with all that is included into it. */
interface Measure {
  size: number;
  depth: number;
  includes: number;
  expansion: number;
}

export interface File {
  readonly source: Source;
  readonly index: number;
  /** The tag that first led to it. */
  readonly step: Step | undefined;
  /** What each of its references has led to. */
  readonly links: File[];
  /** Missing until all that it includes has been loaded. */
  measure?: Measure;
}

type ReadReferences = (source: Source) => Reference[];

/** Pug notes the file of a node only if it has a name. */
export function nameOf(source: Source): string {
  return source.file ?? '(string)';
}

/**
 * A template with its includes and parents. Pug would parse a file each time it is named, and
 * never end on a cycle. This takes each once, and measures the whole before it is put together.
 */
export class Files {
  /** The page comes first. */
  readonly list: File[] = [];
  /** False if `check` read a missing parent as empty, so that there is nothing to link. */
  hasParents = true;
  /** Those that are templates. */
  private readonly byName = new Map<string, File>();

  constructor(
    private readonly context: CompileContext,
    private readonly limits: Limits,
  ) {}

  load(source: Source, referencesIn: ReadReferences, step?: Step, level = 0): File {
    const file = this.add(source, step);
    this.byName.set(nameOf(source), file);
    const measure = { size: source.text.length, depth: 0, includes: 0, expansion: 0 };
    for (const { type, name, line, column } of referencesIn(source)) {
      const place = { source, line, column };
      const linked = this.follow(type, { name, place }, referencesIn, level + 1);
      const inner = linked.measure as Measure;
      file.links.push(linked);
      measure.size += inner.size;
      measure.depth = Math.max(measure.depth, inner.depth + 1);
      measure.includes += inner.includes + 1;
      measure.expansion += inner.expansion + inner.includes + 1;
      this.checkLimit('includeDepth', level + measure.depth, place);
      this.checkLimit('expansion', measure.expansion, place);
      this.checkLimit('sourceSize', measure.size, place);
    }
    file.measure = measure;
    return file;
  }

  named(filename: unknown): File | undefined {
    return this.byName.get(String(filename));
  }

  /** Adds the includes that lead from the page to a file. */
  withChain(error: TemplateError, source: Source): TemplateError {
    let step = this.named(nameOf(source))?.step;
    for (; step; step = this.named(nameOf(step.place.source))?.step) {
      error.addStep('include', step.name).locate(step.place);
    }
    return error;
  }

  /** Anything thrown while compiling. An error of Pug's may not know that it is in `current`. */
  syntaxError(thrown: unknown, current: Source): TemplateError {
    if (thrown instanceof TemplateError) return thrown;
    const { msg, filename, line, column } = Object(thrown);
    const source = this.named(filename)?.source ?? current;
    const error =
      typeof msg === 'string'
        ? new TemplateSyntaxError(msg, { place: { source, line, column }, cause: thrown })
        : asTemplateError(thrown, { source: current }, TemplateSyntaxError);
    return this.withChain(error, source);
  }

  private add(source: Source, step: Step | undefined): File {
    const file = { source, index: this.list.length, step, links: [] };
    this.list.push(file);
    return file;
  }

  private follow(type: Reference['type'], step: Step, read: ReadReferences, level: number): File {
    const source = this.read(type, step);
    if (type === 'RawInclude') {
      const measure = { size: source.text.length, depth: 0, includes: 0, expansion: 0 };
      return Object.assign(this.add(source, step), { measure });
    }
    const known = this.named(nameOf(source));
    const isCycle = known !== undefined && !known.measure;
    this.checkLimit('includeDepth', isCycle ? Infinity : level, step.place);
    return known ?? this.load(source, read, step, level);
  }

  private read(type: Reference['type'], { name, place }: Step): Source {
    const role = type === 'Extends' ? 'layout' : 'partial';
    try {
      const found = this.context.readIfExists(name, place.source, role);
      if (!found && type === 'Extends') this.hasParents = false;
      return found ?? this.context.read(name, place, role);
    } catch (thrown) {
      throw this.withChain(asTemplateError(thrown, place), place.source);
    }
  }

  private checkLimit(limit: keyof Limits, amount: number, place: Place): void {
    if (amount <= this.limits[limit]) return;
    throw this.withChain(limitError(limit, this.limits, place), place.source);
  }
}
