// The numbers of a result that can be drawn, with their labels and errors.

import { show } from '../checks';
import { InputError } from '../errors';
import { flattened, openLabel } from './open';
import { isEntry, numberIn, type Sample } from './samples';

const POLARISED = /^([xy])\.(.+)$/;
const PROCESSES = { Ext: 'Extinction', Sca: 'Scattering', Abs: 'Absorption', Back: 'Backscattering' };

export function labelOf(key: string, unit: string): string {
  const [, axis, quantity] = POLARISED.exec(key) ?? [];
  if (axis) return `${labelOf(quantity, unit)}, ${axis} polarised`;
  const labels = new Map([
    ['wavelength', `Wavelength (${unit})`],
    ['radius', `Equal-volume radius (${unit})`],
    ['sizeParameter', 'Size parameter'],
    ['medium', 'Index of the host'],
    ['albedo', 'Single-scattering albedo'],
    ['g', 'Asymmetry parameter g'],
    ['bc', 'Axis ratio b/c'],
    ['ab', 'Axis ratio a/b'],
    ['beta', 'Roughness β'],
    ['reflectance', 'Reflectance'],
    ['transmittance', 'Transmittance'],
    ['absorptance', 'Absorptance'],
    ...Object.entries(PROCESSES).flatMap(([short, name]): [string, string][] => [
      [`q${short}`, `${name} efficiency`],
      [`c${short}`, `${name} cross section (${unit}²)`],
    ]),
  ]);
  return labels.get(key) ?? openLabel(key, unit) ?? key;
}

/** A number of a result. Sweeps store cross sections only, from which the efficiencies follow. */
export function valueOf(sample: Sample, key: string): number {
  const { entry, place } = sample;
  if (typeof place[key] === 'number') return place[key];
  const radius = numberIn(entry, 'radius');
  const dot = key.indexOf('.');
  if (dot > 0) {
    // The polarisations belong to an orientation, so they are drawn where there is just one.
    const [only, ...others] = [entry.orientations].flat();
    const name = key.slice(0, dot);
    const part = entry[name] ?? (isEntry(only) && others.length === 0 ? only[name] : undefined);
    return isEntry(part)
      ? valueOf({ ...sample, entry: { radius, ...flattened(part) } }, key.slice(dot + 1))
      : NaN;
  }
  if (key === 'albedo' && !(key in entry)) return valueOf(sample, 'cSca') / valueOf(sample, 'cExt');
  if (key === 'sizeParameter')
    return (2 * Math.PI * radius * numberIn(entry, 'medium')) / numberIn(entry, 'wavelength');
  // block-DDA_Py's files know absorption from the internal field alone.
  const section = key.replace(/^q/, 'c');
  const stored =
    [section, `${section}Field`].map((name) => numberIn(entry, name)).find(Number.isFinite) ?? NaN;
  return section === key ? stored : key in entry ? numberIn(entry, key) : stored / (Math.PI * radius ** 2);
}

export function requireNumber(samples: readonly Sample[], key: string): void {
  if (samples.some((sample) => Number.isFinite(valueOf(sample, key)))) return;
  const keys = Object.keys({ ...samples[0].place, ...samples[0].entry }).filter((name) =>
    Number.isFinite(valueOf(samples[0], name)),
  );
  throw new InputError(`The results have no values of ${show(key)}. They have: ${keys.join(', ')}.`);
}

/** The estimated absolute error of `valueOf`, or NaN. A result gives it as a share of the value, except for g. */
export function errorOf(sample: Sample, key: string): number {
  const { error } = sample.entry;
  if (!isEntry(error)) return NaN;
  return numberIn(error, key.replace(/^q/, 'c')) * (key === 'g' ? 1 : Math.abs(valueOf(sample, key)));
}

/** Whether x and y differ so much that neither their mean nor a sphere describes the particle. */
export function isDichroic(sample: Sample): boolean {
  const ratio = valueOf(sample, 'x.cExt') / valueOf(sample, 'y.cExt');
  return Math.max(ratio, 1 / ratio) > 2;
}
