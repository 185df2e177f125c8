import { InputError } from "../errors.js";

export type Numbers = Float64Array | Uint32Array | Uint8Array;

/**
 * The state of a run, by name. Each part of a run lists its state once, in a `persist` method, and that one list both
 * saves and restores it. These names are the checkpoint's format: a part that changes them must go on reading the old.
 */
export class Archive {
  constructor(
    readonly entries: Map<string, Numbers>,
    readonly isRestoring: boolean,
    private readonly prefix = "",
  ) {}

  part(name: string): Archive {
    return new Archive(this.entries, this.isRestoring, `${this.prefix}${name}.`);
  }

  /** Arrays whose length follows from the case. They are restored in place. */
  fill(arrays: Readonly<Record<string, Numbers>>): void {
    for (const [name, values] of Object.entries(arrays)) {
      const stored = this.swap(name, values);
      if (stored.length !== values.length)
        this.refuse(name, `has ${stored.length} values in place of ${values.length}`);
      if (this.isRestoring) values.set(stored);
    }
  }

  /** Lists of any length, likewise. */
  refill(lists: Readonly<Record<string, number[]>>): void {
    for (const [name, list] of Object.entries(lists)) {
      const stored = this.swap(name, Float64Array.from(list));
      list.length = stored.length;
      for (let k = 0; k < stored.length; k++) list[k] = stored[k];
    }
  }

  /** Gives back the stored array, or when saving the one that it was given. */
  swap<Kind extends Numbers>(name: string, values: Kind): Kind {
    if (!this.isRestoring) this.entries.set(this.prefix + name, values);
    return (this.entries.get(this.prefix + name) as Kind | undefined) ?? this.refuse(name, "is missing");
  }

  /** Whether there is such an entry to restore. A checkpoint of an earlier version lacks what came later. */
  has(name: string): boolean {
    return !this.isRestoring || this.entries.has(this.prefix + name);
  }

  numbers(name: string, ...values: number[]): number[] {
    return [...this.swap(name, Float64Array.from(values))];
  }

  private refuse(name: string, reason: string): never {
    throw new InputError(`the checkpoint does not fit this case: ${this.prefix}${name} ${reason}`);
  }
}
