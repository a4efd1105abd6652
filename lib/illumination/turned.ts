import { dot, type Vector3 } from '../math/vector';
import type { Illumination } from './illumination';
import { vectorAt } from './points';

/** Vectors whose components lie `stride` apart, from these axes to the frame in which the axes are given. */
function turnedBack(
  values: Float64Array,
  stride: number,
  [x, y, z]: readonly Vector3[],
  factor: number,
): Float64Array {
  return values.map((_, at) => {
    const axis = Math.floor(at / stride) % 3;
    const from = at - axis * stride;
    return (
      factor *
      (values[from] * x[axis] + values[from + stride] * y[axis] + values[from + 2 * stride] * z[axis])
    );
  });
}

/** The light with its own x, y and z along these axes, and with a `reference` of 1 if it has one. */
export function turnedLight(light: Illumination, axes: readonly Vector3[]): Illumination {
  const factor = 1 / (light.reference ?? 1);
  const { flux } = light;
  return {
    kind: light.kind,
    reference: light.reference && 1,
    flux: flux && ((...given) => factor ** 2 * flux(...given)),
    async sample(request) {
      const points = request.points.map((_, at, all) => dot(vectorAt(all, Math.floor(at / 3)), axes[at % 3]));
      const { field, gradient } = await light.sample({ ...request, points });
      return {
        field: turnedBack(field, 2, axes, factor),
        gradient: request.gradient
          ? turnedBack(turnedBack(gradient, 2, axes, factor), 12, axes, 1)
          : new Float64Array(),
      };
    },
  };
}
