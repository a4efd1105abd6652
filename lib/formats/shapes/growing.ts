type NumberArray = Int32Array | Uint32Array | Uint16Array | Float64Array;

/** A typed array that grows as a file is read. */
export class Growing<T extends NumberArray> {
  length = 0;
  private items: T;

  /** A generous `capacity` saves copies, and costs nothing: pages that are never written take no memory. */
  constructor(
    private readonly type: new (length: number) => T,
    capacity = 4096,
  ) {
    this.items = new type(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.type(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  at(index: number): number {
    return this.items[index];
  }

  toArray(): T {
    return this.items.subarray(0, this.length) as T;
  }
}
