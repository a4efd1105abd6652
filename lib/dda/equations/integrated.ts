import { type Complex, complex } from '../../math/complex';
import type { Vector3 } from '../../math/vector';

/** The Green tensor along one axis, integrated over its own cell to third order in kd. The sides' product is 1. */
export function integratedOwnField(sides: Vector3, axis: number, kd: number): Complex {
  const [x, y, z] = [0, 1, 2].map((step) => sides[(axis + step) % 3] / 2);
  const r = Math.hypot(x, y, z);
  const angle = (side: number): number => Math.atan((x * y * z) / (side * side * r));
  const length = (side: number): number => Math.atanh(side / r);
  const logarithms = 2 * y * z * length(x) + x * z * length(y) + x * y * length(z);
  const secondOrder = logarithms - y * y * angle(y) - z * z * angle(z);
  return complex(4 * kd * kd * secondOrder - 8 * angle(x), (2 / 3) * kd ** 3);
}
