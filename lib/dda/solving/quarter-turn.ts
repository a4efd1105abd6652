// Where light runs along an axis of fourfold symmetry, the y wave's solution is the x wave's, turned.

import { mul, powerOfI, entry, setEntry } from '../../math/complex';
import { modeIndex, orderOf } from '../../tmatrix/modes';
import type { IncidentWave } from '../../tmatrix/pose';
import { symmetryOf } from '../planning/symmetry';
import type { Batch, Target } from './target';
import type { WaveSolver } from './waves';

/** The waves turned about z by a right angle, anticlockwise if `sense` is 1. */
function turned(outgoing: Float64Array, sense: number): Float64Array {
  const result = new Float64Array(outgoing.length);
  for (let l = 1; l <= orderOf(outgoing.length / 2); l++) {
    for (let m = -l; m <= l; m++) {
      const phase = powerOfI((((-sense * m) % 4) + 4) % 4);
      for (const mode of [modeIndex(l, m), modeIndex(l, m) + 1])
        setEntry(result, mode, mul(phase, entry(outgoing, mode)));
    }
  }
  return result;
}

const isAxial = ({ direction: [x, y] }: IncidentWave): boolean => Math.hypot(x, y) < 1e-14;

/** Leaves out the waves that follow from the one before them. */
export function withQuarterTurn(target: Target, batch: Batch, solve: WaveSolver): WaveSolver {
  const { problem, demand, lattice } = target;
  const holds =
    problem.permits.latticeSymmetry &&
    demand.wants === 'waves' &&
    demand.wavesPerDirection === 2 &&
    !demand.fields &&
    batch.compositions.flat().every(([x, y]) => x.re === y.re && x.im === y.im);
  return async (waves, work) => {
    if (!holds || !waves.every(isAxial) || !symmetryOf(lattice).quarterTurn) return solve(waves, work);
    for (const tally of batch.tallies) tally.shortcuts.add('quarter-turn');
    const firsts = waves.filter((_, at) => at % 2 === 0);
    return (await solve(firsts, work)).map((solutions) =>
      solutions.flatMap((x, at) => [
        x,
        { ...x, outgoing: turned(x.outgoing, Math.sign(firsts[at].direction[2])) },
      ]),
    );
  };
}
