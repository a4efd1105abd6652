import {
  closeSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type * as H5 from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { FileError, WavescatterError } from '../errors';
import { checkPath, systemCause } from './text';

type Library = typeof H5;

/** Numbers are stored as float64, and bigints as int64. */
export type Hdf5Attributes = Readonly<Record<string, string | number | bigint>>;

/** A dataset, or without `data` a group. */
export interface Hdf5Entry {
  readonly data?: Float64Array | Int32Array | Uint8Array | number | string | readonly string[];
  /** Default: a scalar for a lone number or string, else one dimension. */
  readonly shape?: readonly number[];
  /** `data` is a Float64Array of (re, im), stored as the compound {r, i} that h5py shows as complex. */
  readonly complex?: boolean;
  readonly attributes?: Hdf5Attributes;
}

export interface Hdf5Array {
  readonly shape: number[];
  readonly data: Float64Array;
}

let loading: Promise<Library> | undefined;

/** h5wasm takes a while to compile, so only the commands that meet HDF5 load it. */
function library(): Promise<Library> {
  loading ??= import('h5wasm/node').then(async (h5) => {
    // Otherwise a failed call only prints to the console.
    (await h5.ready).activate_throwing_error_handler();
    return h5;
  });
  return loading;
}

/** Lends `use` a stretch of the library's own memory. */
function withHeap<T>({ Module }: Library, bytes: number, use: (address: number) => T): T {
  const address = bytes < 2 ** 31 ? Module._malloc(Math.max(1, bytes)) : 0;
  if (address === 0) throw new RangeError(`a dataset of ${bytes} bytes is too large`);
  try {
    return use(address);
  } finally {
    Module._free(address);
  }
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

/** The library reports a whole stack of causes; the innermost says the most. */
function libraryCause(error: unknown): string {
  const text = error instanceof Error ? systemCause(error) : String(error);
  const innermost = [...text.matchAll(/#\d+: .*? in \w+\(\): (.*)/g)].at(-1);
  const system = /error message = '([^']*)'/.exec(text);
  return system?.[1] ?? innermost?.[1] ?? text.split('\n')[0];
}

/** Writes a file whole or not at all. `entries` are named by path, `/` being the root; groups are implied. */
export async function writeHdf5(path: string, entries: Readonly<Record<string, Hdf5Entry>>): Promise<void> {
  const h5 = await library();
  let [target, temporary, descriptor] = [resolve(checkPath(path)), '', -1];
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new Error('it is not a plain file');
    if (existing) target = realpathSync(path);
    temporary = join(
      dirname(target),
      `.wavescatter-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
    );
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

/** An open file. Whatever is missing or of the wrong type is a `FileError` that names it. */
export class Hdf5Reader {
  constructor(
    private readonly h5: Library,
    private readonly file: H5.File,
    readonly path: string,
  ) {}

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  attribute(owner: string, name: string): string | number | undefined {
    const found = this.find(owner)?.attrs[name]?.value;
    const value = Array.isArray(found) || ArrayBuffer.isView(found) ? found[0] : found;
    if (typeof value === 'bigint') return Number(value);
    return typeof value === 'string' || typeof value === 'number' ? value : undefined;
  }

  /** Integers or floats of any width. */
  numbers(name: string): Hdf5Array {
    const { value, shape, metadata } = this.dataset(name);
    if (metadata.type > 1 || !metadata.littleEndian || shape === null) throw this.wrongType(name, 'numbers');
    if (value instanceof Float64Array) return { shape, data: value };
    return { shape, data: Float64Array.from(ArrayBuffer.isView(value) ? value : [value], Number) };
  }

  /** As (re, im). Real numbers are accepted. */
  complex(name: string): Hdf5Array {
    const { metadata, file_id: id, path } = this.dataset(name);
    const members = metadata.compound_type?.members;
    if (members === undefined) {
      const { shape, data } = this.numbers(name);
      return {
        shape,
        data: Float64Array.from({ length: 2 * data.length }, (_, i) => (i % 2 ? 0 : data[i / 2])),
      };
    }
    const width = metadata.size / 2;
    const isPair = members.every(
      (part, i) => part.type === 1 && part.littleEndian && part.offset === i * width,
    );
    if (members.length !== 2 || !isPair || ![4, 8].includes(width) || metadata.shape === null) {
      throw this.wrongType(name, 'complex numbers');
    }
    const bytes = metadata.size * metadata.total_size;
    const { buffer } = withHeap(this.h5, bytes, (address) => {
      this.h5.Module.get_dataset_data(id, path, null, null, null, BigInt(address));
      return this.h5.Module.HEAPU8.slice(address, address + bytes);
    });
    const data = width === 8 ? new Float64Array(buffer) : Float64Array.from(new Float32Array(buffer));
    return { shape: metadata.shape, data };
  }

  strings(name: string): string[] {
    const texts = [this.dataset(name).value].flat();
    if (texts.every((text) => typeof text === 'string')) return texts;
    throw this.wrongType(name, 'text');
  }

  private find(name: string): H5.Group | H5.Dataset | undefined {
    let node: H5.Entity | null = this.file;
    for (const part of name.split('/').filter((piece) => piece !== '')) {
      node = node instanceof this.h5.Group && node.keys().includes(part) ? node.get(part) : null;
    }
    return node instanceof this.h5.Group || node instanceof this.h5.Dataset ? node : undefined;
  }

  private dataset(name: string): H5.Dataset {
    const node = this.find(name);
    if (node instanceof this.h5.Dataset) return node;
    throw new FileError(this.path, `has no dataset ${name}.`);
  }

  private wrongType(name: string, wanted: string): FileError {
    return new FileError(this.path, `${name} does not hold little-endian ${wanted}.`);
  }
}

/** Whether the file starts as HDF5 does. The library is not loaded to find out. */
export function isHdf5(path: string): boolean {
  const start = Buffer.alloc(8);
  checkPath(path);
  try {
    if (!statSync(path).isFile()) return false;
    const descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch (error) {
    throw new FileError(path, `cannot be read: ${systemCause(error)}.`);
  }
  return start.toString('latin1') === '\x89HDF\r\n\x1a\n';
}

/** Opens a file read-only for the length of `read`. */
export async function readHdf5<T>(path: string, read: (file: Hdf5Reader) => T): Promise<T> {
  if (!isHdf5(path)) throw new FileError(path, 'this is not an HDF5 file.');
  const h5 = await library();
  let file: H5.File | undefined;
  try {
    file = new h5.File(resolve(path), 'r');
    return read(new Hdf5Reader(h5, file, path));
  } catch (error) {
    if (error instanceof WavescatterError) throw error;
    throw new FileError(path, `cannot be read as HDF5: ${libraryCause(error)}.`);
  } finally {
    file?.close();
  }
}
