import { dirname } from 'node:path';
import type { z } from 'zod';
import { show } from '../checks';
import type { Composition } from '../dda/types';
import { FileError, InputError, TooLargeError } from '../errors';
import { isHdf5, readHdf5 } from '../formats/hdf5/read';
import { parseIndex, type ParseIndexOptions } from '../formats/materials/spec';
import { parseParticle } from '../formats/shapes/spec';
import { readText } from '../formats/text';
import { parseYaml, type YamlFile } from '../formats/yaml';
import { hasAxes, type IndexInput, type MaterialInput } from '../materials/material';
import { hostIndex, isMaterialName } from '../materials/named';
import { complex } from '../math/complex';
import { blockDdaJob } from './block-dda';
import type { SweepJob } from './job';
import type { JobSchema, JobText } from './job-schema';
import { INNER_KEYS, respelled } from './job-spelling';

type Path = readonly PropertyKey[];
type IndexEntry = JobText['indices'][number];

const MOST_INDICES = 1_000_000;

/** Points at the key behind a fault, in the words and the lines of the file. */
class Locator {
  constructor(
    private readonly path: string,
    private readonly file: YamlFile,
  ) {}

  /** `describe` gets the key's name and its value, undefined if it is missing. */
  error(keys: Path, describe: (name: string, value: unknown) => string): FileError {
    const written: (string | number)[] = [];
    let value = this.file.value;
    for (const key of keys) {
      // The schema makes a list of a lone value.
      if (typeof key === 'number' && !Array.isArray(value)) continue;
      written.push(key as string | number);
      value = (value as Record<PropertyKey, unknown> | undefined)?.[key];
    }
    const name = written.map((key) => (typeof key === 'number' ? ` (entry ${key + 1})` : `.${key}`)).join('');
    const line =
      this.file.lineOf(written) ?? (written.length > 1 ? this.file.lineOf(written.slice(0, -1)) : undefined);
    return new FileError(this.path, describe(name.slice(1) || 'a job', value), line);
  }

  within<T>(keys: Path, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message } = error;
      throw this.error(keys, (name) => (message.startsWith(name) ? message : `${name}: ${message}`));
    }
  }
}

/** Of the forms that a value failed to match, the one that it got furthest into explains the most. */
function deepest(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union') return issue;
  const inner = issue.errors.filter(
    (faults) => !faults.some(({ code, path }) => path.length === 0 && code !== 'unrecognized_keys'),
  );
  if (inner.length !== 1) return issue;
  const fault = inner[0].find(({ code }) => code === 'unrecognized_keys') ?? inner[0][0];
  const found = deepest({ ...fault, path: [...issue.path, ...fault.path] });
  return found.message.startsWith('Invalid') ? issue : found;
}

function validated(jobSchema: JobSchema, file: YamlFile, locator: Locator): JobText {
  const { data, error } = jobSchema.safeParse(file.value);
  if (data) return data;
  // A misspelt key also shows as a missing one, and is the better thing to name.
  const issue = deepest(error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0]);
  if (issue.code === 'unrecognized_keys') {
    const known = issue.path.length === 0 ? ` The keys are ${Object.keys(jobSchema.shape).join(', ')}.` : '';
    throw locator.error([...issue.path, issue.keys[0]], (name) => `unknown key ${name}.${known}`);
  }
  throw locator.error(issue.path, (name, value) =>
    value === undefined
      ? `${name} is missing. It must be ${issue.message}.`
      : `${name} must be ${issue.message}; got ${show(value)}.`,
  );
}

function compositions(entry: IndexEntry, options: ParseIndexOptions): Composition[] {
  const isotropic = (text: string | number): IndexInput => {
    const index = parseIndex(String(text), options);
    if (!hasAxes(index)) return index;
    throw new InputError(`an axis takes one index, got ${show(text)}.`);
  };
  const material = (given: Exclude<IndexEntry, { n: unknown } | { materials: unknown }>): MaterialInput =>
    typeof given === 'object'
      ? { x: isotropic(given.x), y: isotropic(given.y), z: isotropic(given.z) }
      : parseIndex(String(given), options);
  if (typeof entry !== 'object' || 'x' in entry) return [material(entry)];
  if ('materials' in entry) return [entry.materials.map(material)];
  const { n, k = [0] } = entry;
  if (n.length * k.length > MOST_INDICES)
    throw new TooLargeError(`more than ${MOST_INDICES} indices, the limit.`);
  return n.flatMap((re) => k.map((im) => complex(re, im)));
}

/** A host that is given by name is no number for the schema: it is paired with each wavelength. */
function withoutNamedHost(job: unknown): { value: unknown; host?: string } {
  const { medium, ...value } = (job ?? {}) as Record<string, unknown>;
  return typeof medium === 'string' && isMaterialName(medium) ? { value, host: medium } : { value: job };
}

/** Reads a job from YAML, JSON or a block-DDA_Py HDF5 file. Files that it names are found from its own folder. */
export async function readSweepJob(path: string): Promise<SweepJob> {
  if (isHdf5(path)) return readHdf5(path, blockDdaJob);
  const { jobSchema } = await import('./job-schema.js');
  const written = parseYaml(readText(path), path, [...Object.keys(jobSchema.shape), ...INNER_KEYS]);
  const asWritten = new Locator(path, written);
  const { value, host } = withoutNamedHost(
    respelled(written.value, (keys, read) => asWritten.within(keys, read)),
  );
  const file = { ...written, value };
  const locator = new Locator(path, file);
  const text = validated(jobSchema, file, locator);
  const wavelengths = locator.within(['medium'], () =>
    text.wavelengths.map((each) =>
      host && typeof each === 'number' ? ([each, hostIndex(host, each)] as const) : each,
    ),
  );
  const { medium, gre, orientation, polarizability, tolerance, maxIterations, dpl } = text;
  if ((gre === undefined) === (text.shapes === undefined)) {
    throw new FileError(
      path,
      'give either gre or shapes, such as "shapes: sphere".',
      file.lineOf(['shapes']),
    );
  }
  const directory = dirname(path);
  const options = { directory, extrapolate: text.extrapolate };
  const shapes = text.shapes?.map((shape, i) =>
    locator.within(['shapes', i], () => parseParticle(shape, { directory })),
  );
  const ownRadius = shapes?.length === 1 ? shapes[0].radius : undefined;
  const radii = text.radii ?? (ownRadius === undefined ? undefined : [ownRadius]);
  if (!radii) {
    throw new FileError(
      path,
      'radii is missing. Only a job of one shape with a size of its own can do without.',
    );
  }
  return {
    ...{ wavelengths, medium, radii, gre, orientation, polarizability, tolerance, maxIterations, dpl },
    ...{ accuracy: text.accuracy, resolution: text.resolution, singleLattice: text.singleLattice },
    indices: text.indices.flatMap((entry, i) =>
      locator.within(['indices', i], () => compositions(entry, options)),
    ),
    shapes,
  };
}
