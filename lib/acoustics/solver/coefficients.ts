import { knownOptions, positive } from '../../checks';
import { entry, setEntry } from '../../math/complex';
import { checkOrder, checkRange } from '../basis';
import { ComplexMatrix } from '../matrix';
import { modeCount, modeOffset } from '../waves';
import { ACCURACY_OPTIONS, type AccuracyOptions, type Evidence, solveFrequencies } from './frequencies';
import { checkScene, SCENE_OPTIONS, type SceneOptions } from './scene';
import { buildSystem, forCouplingColumns, requireSystemMemory } from './system';
import { WORK_OPTIONS, type WorkOptions } from '../../kernels/work';

export const NO_RECEIVERS = { points: [], holders: new Int32Array(0), scatteredOnly: false };

/**
 * The matrix S of (I + S)a = g, where a and g hold the exciting and the incident coefficients, particle
 * after particle. Block (j, l) is −U(x_j − x_l)ᵀ·T_l, and the diagonal blocks are 0.
 */
export async function scatteringMatrix(
  options: SceneOptions & WorkOptions & { readonly omega: number; readonly order: number },
): Promise<ComplexMatrix> {
  knownOptions('scatteringMatrix', options, [...SCENE_OPTIONS, 'omega', 'order', ...WORK_OPTIONS]);
  const scene = checkScene(options);
  const orders = scene.particles.map(() => checkOrder(scene.dimension, options.order));
  requireSystemMemory(scene.dimension, orders);
  const system = buildSystem(scene, options.omega, orders);
  const { size, blocks } = system;
  const matrix = new ComplexMatrix(size, size);
  const unscaled = blocks.map(({ count }) => new Float64Array(count).fill(1));
  await forCouplingColumns(system, unscaled, options, (columns, { start, count }) => {
    checkRange(columns);
    for (let row = 0; row < size; row++) {
      for (let i = 0; i < count; i++)
        setEntry(matrix.values, row * size + start + i, entry(columns, i * size + row));
    }
  });
  return matrix;
}

/** Result of `basisCoefficients`: a row for each mode and a column for each particle. */
export interface BasisCoefficients extends Evidence {
  /** Of the outgoing waves that each particle scatters. */
  readonly scattered: ComplexMatrix;
  /** Of the regular waves that reach it from the source and from the others. */
  readonly exciting: ComplexMatrix;
}

/** The waves about each particle at one frequency. Where chosen orders differ, zeros fill the gaps. */
export async function basisCoefficients(
  options: SceneOptions & AccuracyOptions & { readonly omega: number },
): Promise<BasisCoefficients> {
  knownOptions('basisCoefficients', options, [...SCENE_OPTIONS, 'omega', ...ACCURACY_OPTIONS]);
  const scene = checkScene(options);
  let tables: ComplexMatrix[] = [];
  const evidence = await solveFrequencies(
    scene,
    [positive('omega', options.omega)],
    NO_RECEIVERS,
    options,
    ({ solution }) => {
      const order = [options.order ?? solution.highestOrder].flat()[0];
      tables = [solution.scattered, solution.exciting].map((coefficients) => {
        const table = new ComplexMatrix(modeCount(scene.dimension, order), coefficients.length);
        solution.blocks.forEach(({ response, count }, j) => {
          const first = modeOffset(scene.dimension, response.order, order);
          for (let n = 0; n < count; n++) table.set(first + n, j, entry(coefficients[j], n));
        });
        return table;
      });
    },
  );
  return { scattered: tables[0], exciting: tables[1], ...evidence };
}
