import type { Generator } from './generator.js';

/*
 * The stock code makes an object of options and a closure for each block at every `if`, `each` and
 * partial. That is most of its time, the more so once V8 has taken such objects for long-lived.
 * So the usual forms first try a method of the container, which gives nothing if it does not apply.
 */

/** The code that makes a block: its number, and the variables that follow its count of params. */
const BLOCK = /^container\.program\((\d+), data, \d+(.*)\)$/;

/** Gives the call to try for the code of a tag's two blocks. Its argument is in `value`. */
type Shortcut = (program: unknown, inverse: unknown) => string | undefined;

function blockShortcut(name: string): Shortcut {
  return (program, inverse) => {
    const [, first, firstScope] = BLOCK.exec(String(program)) ?? [];
    const [, second, secondScope] = BLOCK.exec(String(inverse)) ?? [];
    const scope = firstScope ?? secondScope;
    if (scope === undefined) return undefined;
    if (name === 'each') return first && `container.each(value, ${first}, data${scope})`;
    const [yes, no] = name === 'if' ? [first, second] : [second, first];
    return `container.condition(value, depth0, ${yes}, ${no}, data${scope})`;
  };
}

export function withShortcuts(Base: new () => Generator): new () => Generator {
  return class ShortcutGenerator extends Base {
    override invokeKnownHelper(paramSize: number, name: string): void {
      const stock = (): void => super.invokeKnownHelper(paramSize, name);
      const applies = paramSize === 1 && ['if', 'unless', 'each'].includes(name);
      if (applies) this.tryFirst(blockShortcut(name), stock);
      else stock();
    }

    override invokePartial(isDynamic: boolean, name: string, indent: string): void {
      const stock = (): void => super.invokePartial(isDynamic, name, indent);
      if (isDynamic || name === '@partial-block' || this.options.compat) {
        stock();
        return;
      }
      const args = [this.quotedString(name), 'partials', 'data', this.quotedString(indent)];
      this.tryFirst(
        (program) => (program ? undefined : `container.partial(value, ${args})`),
        stock,
      );
    }

    /** For a tag with one argument, which lies on the stack below its two blocks and its hash. */
    private tryFirst(shortcut: Shortcut, stock: () => void): void {
      const { trackIds, stringParams, data } = this.options;
      const [, program, inverse, hash] = this.inlineStack.slice(-4).map((item) => item.value);
      const isPlain = data && !trackIds && !stringParams && (hash === '{}' || hash === 'undefined');
      const call = isPlain ? shortcut(program, inverse) : undefined;
      if (!call) {
        stock();
        return;
      }
      const rest = this.inlineStack.splice(-3);
      const argument = this.popStack();
      this.push('value');
      this.inlineStack.push(...rest);
      stock();
      const tried = `, at = ${this.placeIndex()}, ${call} ?? `;
      this.push(['(value = ', argument, tried, this.popStack(), ')']);
    }
  };
}
