interface Binding {
  readonly name: string;
  value: unknown;
  readonly next: Binding | undefined;
}

/** The variables of a loop, a block, a macro or a file. Nunjucks' own class costs a table for each. */
export class Frame {
  topLevel = false;
  private bindings: Binding | undefined = undefined;
  private loop: Record<string, unknown> | undefined = undefined;

  constructor(
    private readonly parent?: Frame,
    private readonly isolatesWrites?: boolean,
  ) {}

  push(isolatesWrites?: boolean): Frame {
    return new Frame(this, isolatesWrites);
  }

  pop(): Frame | undefined {
    return this.parent;
  }

  /** A variable that is undefined hides nothing. */
  lookup(name: string): unknown {
    for (let frame: Frame | undefined = this; frame !== undefined; frame = frame.parent) {
      const value = frame.own(name)?.value;
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** With `reachesOut`, a variable that a frame further out has is changed there. */
  set(name: string, value: unknown, reachesOut?: boolean): void {
    const holder = reachesOut && !this.isolatesWrites ? this.holderOf(name) : this;
    const binding = holder.own(name);
    if (binding) binding.value = value;
    else holder.bindings = { name, value, next: holder.bindings };
  }

  /** Sets `loop` for one pass. */
  startPass(index: number, length: number): void {
    this.loop ??= {
      index: 1,
      index0: 0,
      revindex: 0,
      revindex0: 0,
      first: true,
      last: true,
      length,
    };
    const { loop } = this;
    loop.index = index + 1;
    loop.index0 = index;
    loop.revindex = length - index;
    loop.revindex0 = length - index - 1;
    loop.first = index === 0;
    loop.last = index === length - 1;
    loop.length = length;
    this.set('loop', loop);
  }

  /** The same variables, for a pass that runs beside this one. */
  copy(): Frame {
    const copy = new Frame(this.parent, this.isolatesWrites);
    for (let one = this.bindings; one; one = one.next) copy.set(one.name, one.value);
    return copy;
  }

  private own(name: string): Binding | undefined {
    let binding = this.bindings;
    while (binding !== undefined && binding.name !== name) binding = binding.next;
    return binding;
  }

  private holderOf(name: string): Frame {
    for (let frame: Frame | undefined = this; frame !== undefined; frame = frame.parent) {
      if (frame.own(name)?.value !== undefined) return frame;
    }
    return this;
  }
}
