import { join } from 'node:path';
import { dda } from '../../lib/dda/dda';
import type { DiffractionOrder, PeriodicResult, PeriodicWave } from '../../lib/dda/periodic/types';
import type { DdaOptions, DdaResult } from '../../lib/dda/types';
import { readShape } from '../../lib/formats/shapes/read';
import { latticeParticle } from '../../lib/geometry/lattice';
import { add, type Complex, complex, div, exp, I, mul, ONE, scale, sqrt, sub } from '../../lib/math/complex';

export const fixture = (name: string) => join(__dirname, '../fixtures/periodic', name);

/** 62 cells without any symmetry. */
export const lump = readShape(fixture('lump.geom'));

export const column = (cells: number) =>
  latticeParticle({ sites: Array.from({ length: cells }, (_, z) => [0, 0, z]).flat() });

export type Options = DdaOptions;

export const solve = async (options: Options) =>
  (await dda({ threads: 1, ...options })) as DdaResult & { periodic: Required<PeriodicResult> };

export const WAVES = ['p', 's'] as const;

export const specular = ({ orders }: PeriodicWave) =>
  orders.find(({ order }) => order.every((n) => n === 0)) as Required<DiffractionOrder>;

export const balance = ({ reflectance = NaN, transmittance = NaN, absorptance = NaN }: PeriodicWave) =>
  reflectance + transmittance + absorptance;

/**
 * Airy's sum for a film between two media. `along` is the wavenumber along it and `phase` its thickness, both in
 * units of the vacuum's wavenumber. r and t are referred to its faces, and for p are those of the magnetic field.
 */
export function airy(indices: readonly Complex[], along: number, phase: number, wave: 'p' | 's') {
  const across = indices.map((m) => sqrt(sub(mul(m, m), complex(along ** 2))));
  const [first, film, last] = across.map((w, i) => (wave === 's' ? w : div(w, mul(indices[i], indices[i]))));
  const [near, far] = [div(sub(first, film), add(first, film)), div(sub(film, last), add(film, last))];
  const pass = exp(mul(I, scale(across[1], phase)));
  const echo = mul(far, mul(pass, pass));
  const below = add(ONE, mul(near, echo));
  const r = div(add(near, echo), below);
  const t = div(mul(mul(add(ONE, near), add(ONE, far)), pass), below);
  return {
    ...{ r, t, reflectance: r.re ** 2 + r.im ** 2 },
    transmittance: ((t.re ** 2 + t.im ** 2) * last.re) / first.re,
  };
}
