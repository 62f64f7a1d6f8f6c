import type { Generator } from '../../../src/compiler/generator/generator.js';
import type { Statement } from '../../../src/compiler/tree.js';
import type { Body, Setup, Trust } from '../runtime/render/setup.js';

/** What NEXT and LAST can leave. They take the innermost loop if there is one. */
interface Exit {
  readonly label: string;
  readonly isLoop: boolean;
}

/** What the emitters know of the function that they write: a file, a block or a macro. */
export class Unit {
  private readonly exits: Exit[] = [];
  private buffers = 0;

  constructor(
    readonly setup: Setup,
    readonly trust: Trust,
    readonly isMacro: boolean,
    readonly compileMacro: (body: readonly Statement[]) => Body,
  ) {}

  /** Whether this came from a value, and so must be kept from making markup. */
  get isGuarded(): boolean {
    return this.setup.escapes && this.trust !== 'template';
  }

  get exit(): Exit | undefined {
    return this.exits.findLast(({ isLoop }) => isLoop) ?? this.exits.at(-1);
  }

  /** Whether a RETURN here is simply the end of this function. */
  get canReturn(): boolean {
    return !this.isMacro && this.buffers === 0;
  }

  /** Labels the statement that `write` writes. */
  labelled(code: Generator, isLoop: boolean, write: (label: string) => void): void {
    const label = code.newName(isLoop ? 'loop' : 'block');
    this.exits.push({ label, isLoop });
    code.line(`${label}:`);
    write(label);
    this.exits.pop();
  }

  /**
   * Gives the name of a variable with the output of what `write` writes. That runs in a block and
   * not in a function, so that NEXT and LAST can leave it.
   */
  buffered(code: Generator, write: () => void): string {
    const name = code.newName('output');
    code.line(`let ${name};`);
    this.buffers++;
    code.block('', () => {
      code.line("let out = '';");
      write();
      code.line(`${name} = out;`);
    });
    this.buffers--;
    return name;
  }
}
