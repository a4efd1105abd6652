import { plainText, type Spec } from './render';

const DISTINCT_COLOURS = 10;

/** Names reach the picture as a lookup table, so that the data hold only numbers. */
export class Legend {
  readonly names: string[];

  constructor(
    private readonly field: string,
    names: readonly (string | undefined)[],
  ) {
    this.names = [...new Set(names.map((name) => name ?? ''))];
  }

  indexOf(name?: string): number {
    return this.names.indexOf(name ?? '');
  }

  get parameter(): Spec {
    return { name: `${this.field}Names`, value: this.names.map((name) => plainText('A name', name)) };
  }

  encoding(scale: Spec, legend: Spec = {}): Spec {
    return {
      field: this.field,
      type: 'ordinal',
      scale: { domain: [...this.names.keys()], ...scale },
      legend: this.names.some(Boolean)
        ? { title: null, labelExpr: `${this.field}Names[datum.value]`, ...legend }
        : null,
    };
  }

  get colours(): Spec {
    return this.encoding(
      { scheme: this.names.length > DISTINCT_COLOURS ? 'viridis' : 'category10' },
      { symbolOpacity: 1 },
    );
  }
}
