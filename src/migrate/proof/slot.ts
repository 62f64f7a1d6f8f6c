/** Stands for a key that is only known while rendering. */
export const ANY_KEY = 'anykey';

/** A place in the data that a template reads: a param, a key of one, or the items of a list. */
export class Slot {
  readonly fields = new Map<string, Slot>();
  /** What each item is, if the slot is used as a list. */
  items: Slot | undefined;
  isPrinted = false;
  /** Whether a branch depends on it. */
  isTested = false;
  /** Whether a function is given it, other than to test or to print it. */
  isComputedWith = false;
  /** Whether it is a method that is given arguments. */
  isCalled = false;
  /** Whether it is the list at which data for a recursive template ends. */
  staysEmpty = false;
  /** Whether the template itself reads it, and not only a file that it includes. */
  isOwn = false;
  /** For the result of a function of the application: whether that gives something usable itself. */
  hasResult = false;
  /** The only values with which the template can render, such as the names of files. */
  readonly fitting = new Set<string>();
  /** Values that the template compares it with. */
  readonly samples = new Set<unknown>();

  /** `name` is nothing for the items of a list. */
  constructor(
    readonly parent?: Slot,
    readonly name?: string,
  ) {}

  get isLeaf(): boolean {
    return !this.items && this.fields.size === 0;
  }

  field(name: string): Slot {
    if (!this.fields.has(name)) this.fields.set(name, new Slot(this, name));
    return this.fields.get(name) as Slot;
  }

  item(): Slot {
    this.items ??= new Slot(this);
    return this.items;
  }

  descendants(): Slot[] {
    const children = [...this.fields.values(), ...(this.items ? [this.items] : [])];
    return children.flatMap((child) => [child, ...child.descendants()]);
  }
}
