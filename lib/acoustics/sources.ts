import { knownOptions, positive, show } from '../checks';
import { InputError } from '../errors';
import {
  abs,
  add,
  type Complex,
  complex,
  type ComplexInput,
  conj,
  entry,
  exp,
  I,
  mul,
  ONE,
  powerOfI,
  scale,
  sub,
  toComplex,
  ZERO,
} from '../math/complex';
import { entries, interleave, tabulate } from '../math/interleaved';
import { basisOrder, checkOrder, checkRange } from './basis';
import { type Medium, medium, wavenumber } from './medium';
import {
  alike,
  checkDirection,
  checkList,
  checkPoint,
  distance,
  inner,
  mainAxis,
  minus,
  plus,
  type Point,
  times,
  zeroPoint,
} from './point';
import { ALL_SYMMETRIES, commonSymmetries, flatSymmetries, roundSymmetries, type Symmetry } from './symmetry';
import { Translator } from './translation';
import { degreeOf, modeCount, sumOfProducts, type WaveKind, Waves } from './waves';

/** An incident wave. Its medium is the host of any simulation that it drives. */
export interface Source {
  readonly medium: Medium;
  /** The incident pressure at a point and an angular frequency. */
  field(point: Point, omega: number): Complex;
  /** The same wave in regular waves about `centre`, up to `order`. */
  coefficients(order: number, centre: Point, omega: number): Complex[];
  /** Where the field is infinite. No particle may cover these points. */
  readonly singularities: readonly Point[];
  readonly symmetries: readonly Symmetry[];
  /** Passed on to every result. */
  readonly warnings: readonly string[];
}

/** A constant, or a function of the angular frequency. */
export type Amplitude = ComplexInput | ((omega: number) => ComplexInput);

/** What the built-in sources have in common. */
export interface SourceOptions {
  readonly medium: Medium;
  /** Default: the origin. */
  readonly position?: Point;
  /** Default 1. */
  readonly amplitude?: Amplitude;
}

/** Options of `customSource`. */
export interface CustomSourceOptions extends Partial<
  Pick<Source, 'singularities' | 'symmetries' | 'warnings'>
> {
  readonly medium: Medium;
  /** The incident pressure at a point and an angular frequency. */
  readonly field: (point: Point, omega: number) => ComplexInput;
  /** The same wave in regular waves about `centre`, up to `order`. */
  readonly coefficients: (order: number, centre: Point, omega: number) => readonly ComplexInput[];
}

/** A source from your own two functions. `checkSource` tests that they agree. */
export function customSource(options: CustomSourceOptions): Source {
  knownOptions('customSource', options, [
    'medium',
    'field',
    'coefficients',
    'singularities',
    'symmetries',
    'warnings',
  ]);
  const { field, coefficients, singularities = [], symmetries = [], warnings = [] } = options;
  if (typeof field !== 'function' || typeof coefficients !== 'function') {
    throw new InputError('A source needs the functions field and coefficients.');
  }
  const host = medium(options.medium);
  const { dimension } = host;
  return {
    medium: host,
    field(point, omega) {
      const at = checkPoint('point', point, dimension);
      if (singularities.some((singular) => distance(singular, at) === 0)) {
        throw new InputError(`The field is infinite at the source, ${show(at)}. Ask for another point.`);
      }
      return toComplex("The source's field", field(at, positive('omega', omega)));
    },
    coefficients(order, centre, omega) {
      const count = modeCount(dimension, checkOrder(dimension, order));
      const values = coefficients(order, checkPoint('centre', centre, dimension), positive('omega', omega));
      if (values?.length !== count) {
        throw new InputError(
          `A source must give ${count} coefficients at order ${order}, got ${values?.length}.`,
        );
      }
      return values.map((value) => toComplex("Each of the source's coefficients", value));
    },
    singularities: singularities.map((point) => checkPoint('A singularity', point, dimension)),
    symmetries,
    warnings,
  };
}

function amplitudeOf(amplitude: Amplitude = 1): (omega: number) => Complex {
  if (typeof amplitude === 'function') return (omega) => toComplex('amplitude', amplitude(omega));
  const constant = toComplex('amplitude', amplitude);
  return () => constant;
}

function common(
  caller: string,
  options: SourceOptions,
  more: string[],
): [Medium, Point, (omega: number) => Complex] {
  knownOptions(caller, options, ['medium', 'position', 'amplitude', ...more]);
  const host = medium(options.medium);
  const position = checkPoint('position', options.position ?? zeroPoint(host.dimension), host.dimension);
  return [host, position, amplitudeOf(options.amplitude)];
}

const notAWave = (what: string): string =>
  `${what} does not solve the wave equation: each particle feels a whole wave or none, as its centre does.`;

/** Options of `planeSource`. */
export interface PlaneSourceOptions extends SourceOptions {
  /** Of any length. Default +x in 2D and +z in 3D. */
  readonly direction?: Point;
  /** Cuts the field off behind `position`. */
  readonly causal?: boolean;
  /** Cuts the field off beyond half this distance from the axis. */
  readonly beamWidth?: number;
}

/** The plane wave amplitude·exp(ik direction·(x − position)). */
export function planeSource(options: PlaneSourceOptions): Source {
  const [host, position, amplitude] = common('planeSource', options, ['direction', 'causal', 'beamWidth']);
  const { dimension } = host;
  const { causal, beamWidth } = options;
  const direction = checkDirection('direction', options.direction ?? mainAxis(dimension), dimension);
  const halfWidth = beamWidth === undefined ? Infinity : positive('beamWidth', beamWidth) / 2;
  const field = (point: Point, omega: number): Complex => {
    const offset = minus(point, position);
    const ahead = inner(offset, direction);
    if ((causal && ahead < 0) || distance(offset, times(direction, ahead)) > halfWidth) return ZERO;
    return mul(amplitude(omega), exp(mul(wavenumber(host, omega), complex(0, ahead))));
  };
  const coefficients = (order: number, centre: Point, omega: number): Complex[] => {
    const value = scale(field(centre, omega), dimension === 2 ? 1 : 4 * Math.PI);
    const angular = new Waves(dimension, order).along(
      order,
      tabulate(order + 1, () => ONE),
      direction,
    );
    return entries(angular).map((y, n) => mul(mul(value, powerOfI(degreeOf(dimension, order, n))), conj(y)));
  };
  const symmetries = halfWidth < Infinity ? [] : flatSymmetries(direction);
  const warnings = causal || halfWidth < Infinity ? [notAWave('A causal or narrow plane wave')] : [];
  return customSource({ medium: host, field, coefficients, symmetries, warnings });
}

/** amplitude·Σ c_n wave_n(x − position) */
function multipoleSource(
  kind: WaveKind,
  host: Medium,
  position: Point,
  amplitude: (omega: number) => Complex,
  modes: Complex[],
): Source {
  const { dimension } = host;
  const own = basisOrder(dimension, modes.length);
  const [waves, packed] = [new Waves(dimension, own), interleave(modes)];
  return customSource({
    medium: host,
    field: (point, omega) =>
      mul(
        amplitude(omega),
        sumOfProducts(waves.at(kind, own, wavenumber(host, omega), point, position), packed, modes.length),
      ),
    coefficients(order, centre, omega) {
      const translator = new Translator(dimension, own, order);
      const matrix = checkRange(
        translator.between(kind, own, order, wavenumber(host, omega), position, centre),
      );
      const [count, strength] = [modeCount(dimension, order), amplitude(omega)];
      return Array.from({ length: count }, (_, column) =>
        mul(
          strength,
          modes.reduce((sum, c, row) => add(sum, mul(c, entry(matrix, row * count + column))), ZERO),
        ),
      );
    },
    singularities: kind === 'outgoing' ? [position] : [],
    symmetries: own === 0 ? roundSymmetries(position) : [],
  });
}

/** The amplitude times the Green function: (i/4)·H_0(kr) in 2D and exp(ikr)/4πr in 3D. */
export function pointSource(options: SourceOptions): Source {
  const [host, position, amplitude] = common('pointSource', options, []);
  const green = (omega: number): Complex =>
    host.dimension === 2 ? complex(0.25) : scale(wavenumber(host, omega), 1 / Math.sqrt(4 * Math.PI));
  return multipoleSource('outgoing', host, position, (omega) => mul(amplitude(omega), green(omega)), [I]);
}

/** A sum of regular waves about `position`, with one coefficient for each mode up to some order. */
export function regularSource(
  options: SourceOptions & { readonly coefficients: readonly ComplexInput[] },
): Source {
  const modes = checkList('coefficients', options?.coefficients).map((c) => toComplex('Each coefficient', c));
  return multipoleSource('regular', ...common('regularSource', options, ['coefficients']), modes);
}

/** The same value everywhere. Each particle feels a monopole with that value at its centre. */
export function constantSource(options: Omit<SourceOptions, 'position'>): Source {
  knownOptions('constantSource', options, ['medium', 'amplitude']);
  const [host, amplitude] = [medium(options.medium), amplitudeOf(options.amplitude)];
  const { dimension } = host;
  return customSource({
    medium: host,
    field: (_, omega) => amplitude(omega),
    coefficients: (order, _, omega) =>
      Array.from({ length: modeCount(dimension, order) }, (_, n) =>
        degreeOf(dimension, order, n)
          ? ZERO
          : scale(amplitude(omega), dimension === 2 ? 1 : Math.sqrt(4 * Math.PI)),
      ),
    symmetries: ALL_SYMMETRIES,
    warnings: [notAWave('A constant source')],
  });
}

export function assertSource(source: Source): Source {
  if (typeof source?.coefficients === 'function' && Array.isArray(source.singularities)) return source;
  throw new InputError(
    `source must come from planeSource, pointSource, customSource or the like; got ${show(source)}.`,
  );
}

/** The sum of sources in one medium. */
export function addSources(...sources: Source[]): Source {
  const host = assertSource(checkList('sources', sources)[0]).medium;
  if (!sources.every((source) => alike(assertSource(source).medium, host))) {
    throw new InputError(
      'Sources can be added only if their media have the same dimension, density and speed.',
    );
  }
  return customSource({
    medium: host,
    field: (point, omega) => sources.reduce((sum, source) => add(sum, source.field(point, omega)), ZERO),
    coefficients: (...at) =>
      sources
        .map((source) => source.coefficients(...at))
        .reduce((sums, terms) => sums.map((sum, n) => add(sum, terms[n]))),
    singularities: sources.flatMap((source) => source.singularities),
    symmetries: commonSymmetries(...sources),
    warnings: sources.flatMap((source) => source.warnings),
  });
}

/** A source times a constant or a function of frequency. */
export function scaleSource(source: Source, factor: Amplitude): Source {
  const amplitude = amplitudeOf(factor);
  return customSource({
    ...assertSource(source),
    field: (point, omega) => mul(amplitude(omega), source.field(point, omega)),
    coefficients: (order, centre, omega) =>
      source.coefficients(order, centre, omega).map((c) => mul(amplitude(omega), c)),
  });
}

/** The field of a source's expansion about `centre`, cut off at `order`. */
export function expandSource(
  source: Source,
  centre: Point,
  order = 4,
): (point: Point, omega: number) => Complex {
  const host = assertSource(source).medium;
  return (point, omega) =>
    regularSource({
      medium: host,
      position: centre,
      coefficients: source.coefficients(order, centre, omega),
    }).field(point, omega);
}

/** Throws unless the coefficients of `source` about `centre` reproduce its field nearby. */
export function checkSource(source: Source, centre: Point, omega: number): void {
  const { medium: host, singularities } = assertSource(source);
  const expansion = expandSource(source, centre, 8);
  const step =
    Math.min(1 / abs(wavenumber(host, omega)), ...singularities.map((at) => distance(at, centre))) / 10;
  const points = [
    [0.6, 0.7, 0.3],
    [-0.8, 0.2, -0.5],
    [0.1, -0.9, 0.4],
  ].map((way) => plus(centre, times(way, step)));
  const size = Math.max(...points.map((point) => abs(source.field(point, omega))));
  const error = Math.max(
    ...points.map((point) => abs(sub(expansion(point, omega), source.field(point, omega)))),
  );
  if (error > 1e-6 * size) {
    throw new InputError(
      `The source's coefficients about ${show(centre)} miss its field by ${error.toPrecision(2)}.`,
    );
  }
}
