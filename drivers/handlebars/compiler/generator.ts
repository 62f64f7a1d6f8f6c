import type { CodeGenerator, Instance, Location, NativeOptions, Table } from '../engine.js';

export interface Generator extends CodeGenerator {
  options: NativeOptions & { locations: Location[] };
  /** The number in `places` of the tag that is being compiled. */
  placeIndex(): number;
}

/** Reading these always takes the full check, as their values lead to a class. */
const GUARDED_NAMES = ['__proto__', 'constructor'];

function readsInPlace(options: NativeOptions, name: string): boolean {
  // Under these two `parent` is a whole path, which must not be read twice.
  if (options.strict || options.assumeObjects) return false;
  if (options.allowProtoPropertiesByDefault === false) return false;
  return !GUARDED_NAMES.includes(name) && options.allowedProtoProperties?.[name] !== false;
}

/**
 * Handlebars' own code generator, made to keep track of the tag that is running. `ownNames` are
 * the helpers that anytemplate adds. The code runs against a `Container`.
 */
export function generatorClassOf(handlebars: Instance, ownNames: string[]): new () => Generator {
  return class PlacingGenerator extends handlebars.JavaScriptCompiler {
    declare options: Generator['options'];
    override compiler = this.constructor;

    /** An alias would call a method of the container without its `this`. */
    override aliasable(code: string): string {
      return code;
    }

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

    /** Ours stand in for the lookup in the context, so the application's helpers go first. */
    override invokeHelper(paramSize: number, name: string, isSimple: boolean): void {
      const isOwn = ownNames.includes(name);
      if (isOwn) {
        this.popStack();
        this.push(['container.ownHelpers[', this.quotedString(name), ']']);
      }
      super.invokeHelper(paramSize, name, isSimple || isOwn);
    }

    override invokeKnownHelper(paramSize: number, name: string): void {
      if (!ownNames.includes(name)) {
        super.invokeKnownHelper(paramSize, name);
        return;
      }
      this.push('undefined');
      this.invokeHelper(paramSize, name, true);
    }

    /** Blocks that read alike lie on different lines, so they cannot share their code. */
    override matchExistingProgram(): undefined {
      return undefined;
    }

    /** Each block catches for itself, as it may be run by a partial in another file. */
    override mergeSource(declarations: string): unknown {
      const resume = `if (container.isLeft) return container.resume(${this.environment.index}, arguments);\n`;
      return this.source.wrap([
        this.isChild ? resume : '',
        'var at, value; try {\n',
        super.mergeSource(declarations),
        '} catch (thrown) { throw container.locate(thrown, places[at]); }',
      ]);
    }

    /** A read that is written out in place is much faster than one inside a shared function. */
    override nameLookup(parent: unknown, name: string, type: string): unknown {
      const key = this.quotedString(name);
      if (type === 'partial') return 'undefined';
      // Our table of helpers has no prototype.
      if (type === 'helper') return [parent, `[${key}]`];
      if (type === 'decorator' || !readsInPlace(this.options, name)) {
        return ['container.lookupProperty(', parent, `, ${key})`];
      }
      // The second test also holds for a name that is missing.
      const isDoubtful = `) === "function" || value === Object.prototype[${key}]`;
      const admitted = ['container.admit(', parent, `, ${key}, value)`];
      return ['(typeof (value = ', parent, `[${key}]`, isDoubtful, ' ? ', ...admitted, ' : value)'];
    }

    /** The stock code leaves these undeclared, which strict mode forbids. */
    override registerDecorator(paramSize: number, name: string): void {
      this.decorators.push(`var ${['at', 'value', ...this.stackVars].join(', ')};`);
      super.registerDecorator(paramSize, name);
    }

    /** As the stock one, but for `loc`, which that builds anew at every call. */
    setupHelperArgs(name: string, size: number, params?: unknown[], keeps?: boolean): unknown {
      const entries = this.setupParams(name, size, params);
      const options = this.objectLiteral({
        ...entries,
        lookupProperty: 'container.lookupProperty',
      });
      if (!params) return options;
      for (let index = 0; index < size; index++) {
        params[index] = this.checked('argument', params[index], name, index);
      }
      if (keeps) this.useRegister('options');
      params.push(keeps ? 'options' : options);
      return keeps ? ['options=', options] : '';
    }

    /** The options are made last, so after them `at` is this call and not one of its arguments. */
    override setupParams(name: string, paramSize: number, params?: unknown[]): Table {
      const options = super.setupParams(name, paramSize, params);
      if (typeof options.hash !== 'string') {
        options.hash = this.checked('namedArguments', options.hash, name, Infinity);
      }
      options.loc = `places[at = ${this.placeIndex()}]`;
      return options;
    }

    /** Only ours take a promise, after the name: a slot prints it, and a component can await it. */
    private checked(method: string, code: unknown, helper: string, index: number): unknown {
      const takesPromise = index > 0 && ownNames.includes(helper);
      return [`container.${method}(`, code, `, ${takesPromise}, places[${this.placeIndex()}])`];
    }

    private print(printer: string): void {
      const place = this.placeIndex();
      const call = [`(at = ${place}, ${printer}(`, this.popStack(), `, places[at = ${place}]))`];
      this.pushSource(this.appendToBuffer(call));
    }

    placeIndex(): number {
      const { locations } = this.options;
      const location = this.source.currentLocation;
      return locations.at(-1) === location ? locations.length - 1 : locations.push(location) - 1;
    }
  };
}
