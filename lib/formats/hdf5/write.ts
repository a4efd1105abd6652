import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as H5 from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { FileError, WavescatterError } from '../../errors';
import { temporaryBeside } from '../atomic';
import { checkPath, systemCause } from '../text';
import { type Library, library, libraryCause, withHeap } from './library';

/** Numbers are stored as float64, and bigints as int64. */
type Hdf5Attributes = Readonly<Record<string, string | number | bigint>>;

/** A dataset, or without `data` a group. */
export interface Hdf5Entry {
  readonly data?: Float64Array | Int32Array | Uint8Array | number | string | readonly string[];
  /** Default: a scalar for a lone number or string, else one dimension. */
  readonly shape?: readonly number[];
  /** `data` is a Float64Array of (re, im), stored as the compound {r, i} that h5py shows as complex. */
  readonly complex?: boolean;
  readonly attributes?: Hdf5Attributes;
}

/** The library's own route takes separate columns and interleaves them one element at a time. */
function createComplex(h5: Library, file: H5.File, name: string, data: Float64Array, shape: bigint[]): void {
  const type = h5.dtype_to_metadata([
    ['r', '<d'],
    ['i', '<d'],
  ]);
  const layout = { shape, maxshape: shape, chunks: null, compression: 0, compression_opts: [] };
  const metadata = { ...type, ...layout, track_order: false };
  withHeap(h5, data.byteLength, (address) => {
    h5.Module.HEAPU8.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    h5.Module.create_dataset(file.file_id, name, BigInt(address), metadata);
  });
}

function createEntry(h5: Library, file: H5.File, name: string, entry: Hdf5Entry): void {
  const { data, shape, attributes = {} } = entry;
  const parts = name.split('/').filter((part) => part !== '');
  let parent: H5.Group = file;
  for (const part of data === undefined ? parts : parts.slice(0, -1)) {
    parent = parent.keys().includes(part) ? (parent.get(part) as H5.Group) : parent.create_group(part);
  }
  if (entry.complex && data instanceof Float64Array) {
    const extents = shape ?? [data.length / 2];
    if (extents.reduce((size, extent) => size * extent, 2) !== data.length) {
      throw new RangeError(`${name} has ${data.length / 2} values for the shape ${extents.join('×')}`);
    }
    createComplex(h5, file, name, data, extents.map(BigInt));
  } else if (data !== undefined) {
    const dtype = typeof data === 'number' ? '<d' : undefined;
    file.create_dataset({ name, data: data as H5.GuessableDataTypes, shape: shape && [...shape], dtype });
  }
  const owner = data === undefined ? parent : (file.get(name) as H5.Dataset);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === 'bigint') owner.create_attribute(key, BigInt64Array.of(value), []);
    else owner.create_attribute(key, value, [], typeof value === 'number' ? '<d' : undefined);
  }
}

/** Writes a file whole or not at all. `entries` are named by path, `/` being the root; groups are implied. */
export async function writeHdf5(path: string, entries: Readonly<Record<string, Hdf5Entry>>): Promise<void> {
  const h5 = await library();
  let [target, temporary, descriptor] = [resolve(checkPath(path)), '', -1];
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error('it is not a plain file');
    if (existing) target = realpathSync(path);
    temporary = temporaryBeside(target);
    descriptor = openSync(temporary, 'wx', existing?.mode);
  } catch (error) {
    throw new FileError(path, `cannot be written: ${systemCause(error)}.`);
  }
  try {
    const file = new h5.File(temporary, 'w');
    try {
      for (const [name, entry] of Object.entries(entries)) createEntry(h5, file, name, entry);
      file.flush();
    } finally {
      file.close();
    }
    fsyncSync(descriptor);
    renameSync(temporary, target);
  } catch (cause) {
    throw new WavescatterError('IO_FAILED', `${path}: cannot be written: ${libraryCause(cause)}.`, { cause });
  } finally {
    closeSync(descriptor);
    rmSync(temporary, { force: true });
  }
}
