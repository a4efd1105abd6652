import { knownOptions, oneOf, positive, show } from '../checks';
import { InputError } from '../errors';
import { dipoleFields, type Samples, type Sources } from '../kernels/dipoles';
import { throwIfAborted, WORK_OPTIONS, type WorkOptions } from '../kernels/work';
import {
  abs,
  abs2,
  add,
  type Complex,
  complex,
  type ComplexInput,
  mul,
  scale,
  sub,
  toComplex,
} from '../math/complex';
import { interleave } from '../math/interleaved';
import type { Vector3 } from '../math/vector';
import {
  addTo,
  checkField,
  type Field,
  type FieldWithGradient,
  pick,
  placeField,
  requireRoomFor,
  toField,
} from './fields';
import { HOST_OPTIONS, type HostOptions, wavenumberOf } from './host';
import { type Points, readComplexVector, readDirections, readPoints, readVector, vectorAt } from './points';

/** @internal */
export interface SampleRequest {
  /** In units of 1/k. */
  readonly points: Float64Array;
  readonly wavenumber: number;
  readonly gradient: boolean;
  readonly work: WorkOptions;
}

/** An incident field. It takes its wavelength from the system that it lights. */
export interface Illumination {
  /** The name of the function that made it. */
  readonly kind: 'planeWave' | 'pointSource' | 'beam' | 'superpose' | 'customField';
  /** @internal Six components at each point. The gradient may be empty unless it was asked for. */
  sample(request: SampleRequest): Promise<Samples>;
  /** @internal The |E| to which cross sections refer. */
  readonly reference?: number;
  /** @internal A point source as a dipole. */
  emitter?(wavenumber: number): Sources;
  /** @internal ∫Re(E×H*)·dS in units of 1/k²; for a plane wave, over one square unit of length. */
  flux?(wavenumber: number, paraxial?: boolean): number;
}

/** Options of `planeWave`. */
export interface PlaneWaveOptions {
  /** The direction of travel, of any length. Default `[0, 0, 1]`. */
  readonly direction?: Vector3;
  /** E at the origin, used as given; it must be transverse. Default `[1, 0, 0]`. */
  readonly polarization?: readonly ComplexInput[];
}

/** An electric (`'x'`) or magnetic (`'mx'`) axis, or 3 or 6 components (p, m), which are scaled to unit norm. */
export type SourceMoment = 'x' | 'y' | 'z' | 'mx' | 'my' | 'mz' | readonly ComplexInput[];

/** Options of `pointSource`. */
export interface PointSourceOptions {
  /** Where it radiates from. */
  readonly position: Vector3;
  /** Its orientation. */
  readonly moment: SourceMoment;
  /** Multiplies the unit moment. Default 1. */
  readonly amplitude?: ComplexInput;
}

/** Gives a field at `points` (x, y, z of each). Only forces and torques need the gradient. */
export type FieldFunction = (
  points: Float64Array,
) => Field | FieldWithGradient | Promise<Field | FieldWithGradient>;

const SOURCE_AXES = ['x', 'y', 'z', 'mx', 'my', 'mz'] as const;
/** Leaves room for polarisations typed with four digits. */
const MOST_LONGITUDINAL = 1e-3;

/** @internal */
export function checkIllumination(name: string, illumination: Illumination): Illumination {
  if (typeof illumination?.sample === 'function') return illumination;
  throw new InputError(
    `${name} must come from planeWave, pointSource, gaussianBeam or the like; got ${show(illumination)}.`,
  );
}

/** @internal */
export function readAmplitude(input: ComplexInput = 1): Complex {
  const amplitude = toComplex('amplitude', input);
  checkStrength('amplitude', abs(amplitude));
  return amplitude;
}

/** Observables are squares of fields, which must neither overflow nor vanish. */
function checkStrength(name: string, size: number): void {
  if (size < 1e-100 || size > 1e100)
    throw new InputError(`The size of ${name} must be from 1e-100 to 1e100, got ${size}.`);
}

/** @internal Six components of unit norm. */
export function unitMoment(moment: SourceMoment): Complex[] {
  if (typeof moment === 'string') {
    oneOf('moment', moment, SOURCE_AXES);
    return SOURCE_AXES.map((axis) => complex(axis === moment ? 1 : 0));
  }
  const { components, norm } = readComplexVector('moment', moment, [3, 6]);
  return SOURCE_AXES.map((_, i) => scale(components[i] ?? complex(0), 1 / norm));
}

/** @internal n×v */
export const turn = (n: Vector3, v: readonly Complex[]): Complex[] =>
  [1, 2, 0].map((b, a) => sub(scale(v[(a + 2) % 3], n[b]), scale(v[b], n[(a + 2) % 3])));

/** A plane wave. */
export function planeWave(options: PlaneWaveOptions = {}): Illumination {
  knownOptions('planeWave', options, ['direction', 'polarization']);
  const n = vectorAt(readDirections('direction', readVector('direction', options.direction ?? [0, 0, 1])), 0);
  const { components, norm } = readComplexVector('polarization', options.polarization ?? [1, 0, 0], [3]);
  checkStrength('polarization', norm);
  if (abs(components.map((e, i) => scale(e, n[i])).reduce(add)) > MOST_LONGITUDINAL * norm) {
    throw new InputError(
      `polarization ${show(options.polarization ?? [1, 0, 0])} has a part along the direction ${show(n)}. ` +
        `Give one at right angles to it.`,
    );
  }
  const atOrigin = interleave([...components, ...turn(n, components)]);
  const sample = async ({ points, gradient: wanted }: SampleRequest): Promise<Samples> => {
    const field = new Float64Array(4 * points.length);
    const gradient = new Float64Array(wanted ? 3 * field.length : 0);
    for (let i = 0; i < points.length; i += 3) {
      const phase = n[0] * points[i] + n[1] * points[i + 1] + n[2] * points[i + 2];
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      for (let c = 0; c < 12; c += 2) {
        const re = (field[4 * i + c] = atOrigin[c] * cos - atOrigin[c + 1] * sin);
        const im = (field[4 * i + c + 1] = atOrigin[c] * sin + atOrigin[c + 1] * cos);
        for (let a = 0; wanted && a < 3; a++) {
          gradient[12 * (i + a) + c] = -n[a] * im;
          gradient[12 * (i + a) + c + 1] = n[a] * re;
        }
      }
    }
    return { field, gradient };
  };
  return { kind: 'planeWave', sample, reference: norm, flux: (wavenumber) => (wavenumber * norm) ** 2 };
}

/** A radiating dipole of fixed moment: an emitter. */
export function pointSource(options: PointSourceOptions): Illumination {
  knownOptions('pointSource', options, ['position', 'moment', 'amplitude']);
  const position = readVector('position', options.position);
  const amplitude = readAmplitude(options.amplitude);
  const moments = interleave(unitMoment(options.moment).map((component) => mul(component, amplitude)));
  const emitter = (wavenumber: number): Sources => ({
    positions: readPoints('position', position, wavenumber),
    moments,
    width: 6,
  });
  const sample = async ({ points, wavenumber, gradient, work }: SampleRequest): Promise<Samples> => {
    const samples = await dipoleFields(emitter(wavenumber), { points, fieldWidth: 6, gradient }, work);
    if (!samples.contact) return samples;
    throw new InputError(
      `The source at ${show(position)} lies on dipole or field point ${samples.contact.point} ` +
        `(counted from 0), where its field is infinite. Move one of them.`,
    );
  };
  return { kind: 'pointSource', sample, emitter, flux: () => ((8 * Math.PI) / 3) * abs2(amplitude) };
}

/** The coherent sum of several illuminations, such as the two waves of a standing wave. */
export function superpose(...parts: Illumination[]): Illumination {
  if (parts.length === 0) throw new InputError('superpose needs at least one illumination.');
  parts.forEach((part, i) => checkIllumination(`Part ${i} of superpose`, part));
  const sample = async (request: SampleRequest): Promise<Samples> => {
    const field = new Float64Array(4 * request.points.length);
    const gradient = new Float64Array(request.gradient ? 3 * field.length : 0);
    for (const part of parts) {
      const samples = await part.sample(request);
      addTo(field, samples.field);
      addTo(gradient, samples.gradient);
    }
    return { field, gradient };
  };
  return { kind: 'superpose', sample };
}

/** Any field that you can compute. Cross sections refer to `amplitude`, and need it. */
export function customField(
  fieldAt: FieldFunction,
  options: { readonly amplitude?: number } = {},
): Illumination {
  if (typeof fieldAt !== 'function')
    throw new InputError(`customField takes a function of points, got ${show(fieldAt)}.`);
  knownOptions('customField', options, ['amplitude']);
  const sample = async ({ points, wavenumber, gradient: wanted, work }: SampleRequest): Promise<Samples> => {
    const given: Field & Partial<FieldWithGradient> = await fieldAt(
      points.map((value) => value / wavenumber),
    );
    throwIfAborted(work.signal);
    const field = new Float64Array(4 * points.length);
    const gradient = new Float64Array(wanted ? 3 * field.length : 0);
    checkField('The custom field', given, points.length / 3);
    placeField(given, field, 12, 0);
    for (let axis = 0; wanted && axis < 3; axis++) {
      if (!given.gradient)
        throw new InputError('This needs the gradient of the custom field. Return it too.');
      checkField(`The custom gradient[${axis}]`, given.gradient[axis], points.length / 3);
      placeField(given.gradient[axis], gradient, 36, 12 * axis);
    }
    return { field, gradient };
  };
  const reference = options.amplitude === undefined ? undefined : positive('amplitude', options.amplitude);
  return { kind: 'customField', sample, reference };
}

/** An illumination's field and gradient at the given points, with no particle present. */
export async function incidentField(
  illumination: Illumination,
  points: Points,
  options: HostOptions & WorkOptions = {},
): Promise<FieldWithGradient> {
  knownOptions('incidentField', options, [...HOST_OPTIONS, ...WORK_OPTIONS]);
  const wavenumber = wavenumberOf(options);
  const request = {
    points: readPoints('points', points, wavenumber),
    wavenumber,
    gradient: true,
    work: options,
  };
  requireRoomFor(request.points, true);
  throwIfAborted(options.signal);
  const { field, gradient } = await checkIllumination('illumination', illumination).sample(request);
  const along = (axis: number): Field => toField(pick(gradient, 36, 12 * axis, 12));
  return { ...toField(field), gradient: [along(0), along(1), along(2)] };
}
