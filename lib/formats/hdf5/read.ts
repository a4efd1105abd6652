import { resolve } from 'node:path';
import type * as H5 from 'h5wasm/node' with { 'resolution-mode': 'import' };
import { FileError, WavescatterError } from '../../errors';
import { startsWith } from '../text';
import { type Library, library, libraryCause, withHeap } from './library';

export interface Hdf5Array {
  readonly shape: number[];
  readonly data: Float64Array;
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
export const isHdf5 = (path: string): boolean => startsWith(path, '\x89HDF\r\n\x1a\n');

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
