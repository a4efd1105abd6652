/** Numbers distinct triples of 32-bit integers in order of arrival. Unlike a Map it holds tens of millions. */
export class TripleIndex {
  size = 0;
  private readonly keys: Int32Array;
  /** Open addressing: a triple's number plus 1, or 0 where empty. */
  private readonly slots: Int32Array;

  constructor(capacity: number) {
    this.keys = new Int32Array(3 * capacity);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 2)));
  }

  /** The triple's number, or −1. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  /** The triple's number; a new triple gets the next. */
  add(a: number, b: number, c: number): number {
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] === 0) {
      const at = 3 * this.size;
      this.keys[at] = a;
      this.keys[at + 1] = b;
      this.keys[at + 2] = c;
      this.slots[slot] = ++this.size;
    }
    return this.slots[slot] - 1;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { keys, slots } = this;
    let hash = Math.imul(a, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ b, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13) ^ c, 0xc2b2ae35);
    for (let probe = hash ^ (hash >>> 16); ; probe++) {
      const slot = probe & (slots.length - 1);
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (keys[at] === a && keys[at + 1] === b && keys[at + 2] === c)) return slot;
    }
  }
}
