import { type Driver, type Host, TemplateError } from '../../../src/core/driver-kit.js';
import { requireVersion } from '../../shared/options.js';

export interface Ejs {
  /** Only up to version 3. */
  readonly VERSION?: string;
  compile(text: string, options: object): (data: object) => string;
}

/** In what the versions of EJS differ. */
export interface Traits {
  /** Whether `locals` is the given object itself, so that an include sees what was assigned to it. */
  readonly sharesLocals: boolean;
  /** Whether `<%_` and `_%>` take away spaces under other delimiters too. */
  readonly slurpsAnyTag: boolean;
}

const NEWEST: Traits = { sharesLocals: false, slurpsAnyTag: true };
const OLDER: readonly Traits[] = [
  { sharesLocals: true, slurpsAnyTag: false },
  { sharesLocals: true, slurpsAnyTag: true },
  { sharesLocals: false, slurpsAnyTag: false },
];

function forbidsCode(thrown: unknown): boolean {
  return thrown instanceof EvalError || (thrown instanceof Error && forbidsCode(thrown.cause));
}

function probe(ejs: Ejs): Traits {
  const data = { sharesLocals: false };
  const options = { openDelimiter: '[', delimiter: '?', closeDelimiter: ']', localsName: 'data' };
  const output = ejs.compile(' [?_ data.sharesLocals = true ?]', options)(data);
  return { sharesLocals: data.sharesLocals, slurpsAnyTag: output === '' };
}

/** A function that does nothing, but that a build keeps. */
function note(host: Host, traits: Traits): unknown {
  return host.makeFunction([], `// EJS: ${JSON.stringify(traits)}`);
}

function isNoted(host: Host, traits: Traits): boolean {
  try {
    // Where code can be made as well, only a build gives the same function twice.
    const first = note(host, traits);
    return first === note(host, traits);
  } catch (thrown) {
    if (thrown instanceof TemplateError) return false;
    throw thrown;
  }
}

/** The installed EJS, or where that cannot run, what a build has noted of it. */
export class Engine {
  readonly traits: Traits;
  private readonly ejs: Ejs | undefined;
  private readonly host: Host;

  constructor(driver: Driver, load: () => Partial<Ejs>) {
    this.host = driver.host;
    let traits: Traits | undefined;
    try {
      const ejs = load();
      if (ejs.VERSION) requireVersion(driver, 'ejs', ejs.VERSION, '3.1.0');
      traits = ejs.compile && probe(ejs as Ejs);
      this.ejs = traits && (ejs as Ejs);
    } catch (thrown) {
      if (!forbidsCode(thrown)) throw thrown;
    }
    this.traits = traits ?? [NEWEST, ...OLDER].find((one) => isNoted(this.host, one)) ?? NEWEST;
  }

  noteTraits(): void {
    note(this.host, this.traits);
  }

  compile(text: string, options: object): unknown {
    if (this.ejs) return this.ejs.compile(text, options);
    throw new TemplateError(
      'An EJS template has no "object" here, as the package "ejs" cannot run',
    );
  }
}
