import type { Ledger } from '../dda/ledger';
import type { Shelf } from './shelf';

/** A solve that is expected to take this many seconds keeps its blocks unasked. Shorter ones are quicker undivided. */
export const LONG_SECONDS = 3;

/** The names of all blocks on a shelf. */
export const blocksOn = (shelf: Shelf): string[] => shelf.names().filter((name) => name.includes('-block-'));

/** The finished blocks of one long solve, on a shelf. `owner` names the solve. */
export class KeptBlocks implements Ledger {
  private readonly prefix: string;

  constructor(
    private readonly shelf: Shelf,
    owner: string,
    readonly shard?: Ledger['shard'],
  ) {
    this.prefix = `${owner}-block-`;
  }

  async recall(key: string): Promise<Float64Array | undefined> {
    const [values] = this.shelf.get(this.prefix + key) ?? [];
    return values === undefined ? undefined : new Float64Array(values as Float64Array);
  }

  async keep(key: string, values: Float64Array): Promise<void> {
    this.shelf.put(this.prefix + key, [values]);
  }

  /** Which of a shelf's `names` are these blocks. */
  among(names: readonly string[]): string[] {
    return names.filter((name) => name.startsWith(this.prefix));
  }

  /** For when the result itself is kept. */
  discard(): void {
    this.shelf.remove(this.among(this.shelf.names()));
  }
}
