import type { CodeGenerator, Instance, Table } from './engine.js';

/** Handlebars' own code generator, made to keep track of the tag that is running. */
export function codeGeneratorOf(
  handlebars: Instance,
  embedNames: readonly string[],
): new () => CodeGenerator {
  class PlacingGenerator extends handlebars.JavaScriptCompiler {
    override compiler = PlacingGenerator;

    /** The stock code adds two raw numbers that stand side by side. */
    override append(): void {
      this.print('container.printRaw');
    }

    override appendEscaped(): void {
      this.print('container.escapeExpression');
    }

    override ambiguousBlockValue(): void {
      this.pushSource(`at = ${this.placeIndex()};`);
      super.ambiguousBlockValue();
    }

    /** An embed tag may have a dot in its name, which a helper may not. */
    override invokeHelper(paramSize: number, name: string, isSimple: boolean): void {
      super.invokeHelper(paramSize, name, isSimple || embedNames.includes(name));
    }

    /** Blocks that read alike lie on different lines, so they cannot share their code. */
    override matchExistingProgram(): undefined {
      return undefined;
    }

    /** Each block catches for itself, as it may be run by a partial in another file. */
    override mergeSource(declarations: string): unknown {
      return this.source.wrap([
        'var at; try {\n',
        super.mergeSource(declarations),
        '} catch (thrown) { throw container.locate(thrown, container.places[at]); }',
      ]);
    }

    /** A read that is written out in place is much faster than one inside a shared function. */
    override nameLookup(parent: unknown, name: string, type: string): unknown {
      const key = this.quotedString(name);
      // Our table of helpers has no prototype.
      if (type === 'helper') return [parent, '[', key, ']'];
      // Under these options `parent` is a whole path, which must not be read twice.
      const isPath = this.options.strict || this.options.assumeObjects;
      if (type !== 'context' || isPath) return super.nameLookup(parent, name, type);
      return ['container.admit(', parent, ', ', key, ', ', parent, '[', key, '])'];
    }

    override setupParams(name: string, paramSize: number, params?: unknown[]): Table {
      const options = super.setupParams(name, paramSize, params);
      options.place = `container.places[${this.placeIndex()}]`;
      return options;
    }

    private print(printer: string): void {
      const start = `(at = ${this.placeIndex()}, ${printer}(`;
      this.pushSource(this.appendToBuffer([start, this.popStack(), '))']));
    }

    private placeIndex(): number {
      return this.options.addPlace(this.source.currentLocation);
    }
  }
  return PlacingGenerator;
}
