import { add, type Complex, complex, I, mul, neg, scale } from '../math/complex';
import { type EulerAngles, type Frame, laboratoryFrame } from '../math/rotation';
import { combine, dot, type Vector3 } from '../math/vector';
import { directionMoment } from './direction-moments';
import { type ComplexVector, Direction, farAmplitude, overlap } from './modes';
import type { Amplitudes, CasAmplitudes, FarSums } from './results';
import { inLaboratory } from './rotation';
import type { ScatteringPlane } from './scattering-plane';

export type Polarization = 'linear' | 'circular';

/** A plane wave of unit amplitude in the particle's frame. */
export interface IncidentWave {
  readonly direction: Vector3;
  readonly field: ComplexVector;
  readonly coefficients: Float64Array;
}

const complexVector = (re: Vector3, im: Vector3 = [0, 0, 0]): ComplexVector => [
  complex(re[0], im[0]),
  complex(re[1], im[1]),
  complex(re[2], im[2]),
];

const times = (factor: number, vector: Vector3): Vector3 => combine(factor, vector, 0, vector);

/** A particle turned in the beam: the waves that it meets, and what its outgoing waves mean. */
export class Pose {
  /** x and y, or (x + iy)/√2 alone. */
  readonly waves: readonly IncidentWave[];
  private readonly frame: Frame;
  private readonly forward: Direction;

  constructor(
    readonly euler: EulerAngles,
    private readonly order: number,
    polarization: Polarization,
  ) {
    this.frame = laboratoryFrame(euler);
    const { x, y, z } = this.frame;
    this.forward = new Direction(order, z);
    const fields = polarization === 'linear' ? [complexVector(x), complexVector(y)] : [this.circularField()];
    this.waves = fields.map((field) => ({
      direction: z,
      field,
      coefficients: this.forward.planeWave(field),
    }));
  }

  farSums(wave: number, outgoing: Float64Array): FarSums {
    return {
      forward: neg(overlap(this.waves[wave].coefficients, outgoing)),
      scattered: overlap(outgoing, outgoing).re,
      moment: dot(directionMoment(outgoing), this.frame.z),
    };
  }

  /** From the outgoing waves of each of `waves`. */
  amplitudes(outgoing: readonly Float64Array[], k: number, plane?: ScatteringPlane): Amplitudes {
    const common = { euler: this.euler, cas: this.cas(outgoing, k) };
    if (!plane) return common;
    const [x, y] = inLaboratory(outgoing, [this.euler, this.euler]);
    return { ...common, ...plane.matrices(x, y) };
  }

  private cas(outgoing: readonly Float64Array[], k: number): CasAmplitudes {
    const amplitude = (direction: Direction, field: ComplexVector): Complex => {
      const probe = direction.planeWave(field);
      const [first, second] = outgoing.map((set) => scale(farAmplitude(probe, set), 1 / k));
      return second === undefined ? first : scale(add(first, mul(I, second)), Math.SQRT1_2);
    };
    const { x, y, z } = this.frame;
    return {
      forwardTheta: scale(amplitude(this.forward, complexVector(x)), Math.SQRT2),
      forwardPhi: mul(amplitude(this.forward, complexVector(y)), complex(0, -Math.SQRT2)),
      backward: amplitude(new Direction(this.order, times(-1, z)), this.circularField()),
    };
  }

  private circularField(): ComplexVector {
    return complexVector(times(Math.SQRT1_2, this.frame.x), times(Math.SQRT1_2, this.frame.y));
  }
}
