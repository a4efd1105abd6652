import type { Effort } from '../../kernels/lattice';

/** What the solves behind one result took. */
export class Tally {
  iterations = 0;
  products = 0;
  readonly methods = new Set<string>();
  readonly fallbacks = new Set<string>();
  readonly shortcuts = new Set<string>();

  add({ iterations, products, methods, fallbacks }: Effort): void {
    this.iterations = Math.max(this.iterations, iterations);
    this.products += products;
    // The solves that follow the first serve only what it left.
    if (this.methods.size === 0) for (const method of methods) this.methods.add(method);
    for (const fallback of fallbacks) this.fallbacks.add(fallback);
  }
}
