// An array or a chain. The wave x is p, and y is s.

import { turnedParticle } from '../../dda/periodic/particle';
import { PeriodicSolution } from '../../dipoles/periodic/solution';
import { boundsOf, perAxis } from '../../geometry/bounds';
import { type FieldScene, HOST, SUBSTRATE, withOutline } from './scene';

export const PERIODIC_TARGET: FieldScene = {
  claims: (job) => job.period !== undefined,
  *fieldsOf(job, result, wave) {
    const { outline } = turnedParticle(job).particle;
    const solution = new PeriodicSolution(withOutline(result, outline), wave === 'y' ? 's' : 'p');
    const sides = perAxis((axis) =>
      Math.max(result.periodic?.period[axis] ?? 0, (result.lattice?.box[axis] ?? 0) * result.spacing),
    );
    const warnings: string[] = [];
    yield {
      bounds: boundsOf(Float64Array.from([-0.5, 0.5].flatMap((way) => sides.map((side) => way * side)))),
      warnings,
      materialAt(point) {
        const material = solution.materialAt(point);
        return material === 'host' ? HOST : material === 'substrate' ? SUBSTRATE : material + 1;
      },
      async at(points, work) {
        const { warnings: own, ...field } = await solution.at(points, work);
        warnings.push(...own);
        return field;
      },
    };
  },
};
