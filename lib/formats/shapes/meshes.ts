import { basename } from 'node:path';
import { FileError, TooLargeError } from '../../errors';
import { LENGTH_RANGE } from '../../geometry/bounds';
import { MOST_TRIANGLES, type Mesh, OpenMeshError, mesh } from '../../geometry/mesh';
import type { Rows } from '../rows';
import { Growing } from './growing';
import type { ShapeFile } from './types';

const [STL_HEADER_BYTES, STL_TRIANGLE_BYTES] = [84, 50];

function requireFewTriangles(count: number): void {
  if (count <= MOST_TRIANGLES) return;
  throw new TooLargeError(`More than ${MOST_TRIANGLES} triangles, the limit. Simplify the mesh.`);
}

/** Collects the vertices and triangles of a file, with the line of each triangle if it is text. */
export class MeshParts {
  private readonly vertices = new Growing(Float64Array);
  private readonly corners = new Growing(Uint32Array);
  private readonly lines = new Growing(Int32Array);

  /** `firstVertex` is the number that the format gives to its first vertex, for messages. */
  constructor(
    private readonly file: string,
    private readonly firstVertex = 0,
  ) {}

  get vertexCount(): number {
    return this.vertices.length / 3;
  }

  addVertex(numbers: ArrayLike<number>, line?: number): void {
    requireFewTriangles(this.vertexCount / 3);
    for (let axis = 0; axis < 3; axis++) {
      if (!(Math.abs(numbers[axis]) <= LENGTH_RANGE.most))
        throw new FileError(this.file, 'a vertex needs three finite numbers.', line);
      this.vertices.push(numbers[axis]);
    }
  }

  /** A fan covers any flat polygon: where it leaves a concave one, its triangles cancel. */
  addPolygon(corners: number[], line?: number): void {
    if (corners.length < 3 || !corners.every((corner) => corner >>> 0 === corner))
      throw new FileError(this.file, 'a face needs three or more vertex numbers.', line);
    requireFewTriangles(this.lines.length + corners.length - 2);
    for (let at = 2; at < corners.length; at++) {
      for (const corner of [0, at - 1, at]) this.corners.push(corners[corner]);
      this.lines.push(line ?? 0);
    }
  }

  finish(materials?: Uint16Array): Mesh {
    const { file } = this;
    const triangles = this.corners.toArray();
    if (triangles.length === 0) throw new FileError(file, 'the mesh has no faces. Is the file cut short?');
    const stray = triangles.findIndex((corner) => corner >= this.vertexCount);
    if (stray >= 0) {
      const cause = `a face uses vertex ${triangles[stray] + this.firstVertex}, but there are only ${this.vertexCount}.`;
      throw new FileError(file, cause, this.lines.at(Math.floor(stray / 3)) || undefined);
    }
    try {
      return mesh({ vertices: this.vertices.toArray(), triangles, materials, description: basename(file) });
    } catch (error) {
      throw error instanceof OpenMeshError
        ? new FileError(file, error.message, this.lines.at(error.triangle) || undefined)
        : error;
    }
  }
}

/** The vertex numbers of the current face, from 0. */
function readFace(rows: Rows, vertexCount: number): number[] {
  const lines = [rows.text().trim()];
  while (lines[lines.length - 1].endsWith('\\') && rows.next()) lines.push(rows.text().trim());
  const fields = lines
    .join(' ')
    .split('#')[0]
    .split(/[\s,;"\\]+/)
    .filter((field) => field !== '');
  const corners = fields.slice(1).map((field) => {
    const number = /^[+-]?\d{1,9}(?:\/|$)/.test(field) ? Number.parseInt(field, 10) : 0;
    return number < 0 ? vertexCount + number : number - 1;
  });
  if (corners.length >= 3 && corners.every((corner) => corner >= 0)) return corners;
  throw rows.error(`a face needs three or more vertex numbers, counted from 1; got ${rows.quoted()}.`);
}

export function readObj(rows: Rows): ShapeFile {
  const text = new MeshParts(rows.file, 1);
  const names = new Map<string, number>();
  const materials = new Growing(Uint16Array);
  let name = 'no material';
  while (rows.next()) {
    // Faces count vertices by position, so a lost "v" would shift them all.
    if (rows.count >= 3 && !rows.hasText)
      throw rows.error(`expected a record such as "v" or "f", got ${rows.quoted()}.`);
    const record = rows.takeWord();
    if (record === 'v') text.addVertex(rows.values.subarray(0, rows.count), rows.line);
    else if (record === 'usemtl') name = rows.text().trim().slice(record.length).trim();
    else if (record === 'f') {
      const corners = readFace(rows, text.vertexCount);
      const material = names.get(name) ?? names.size;
      names.set(name, material);
      text.addPolygon(corners, rows.line);
      for (let at = 2; at < corners.length; at++) materials.push(material);
    }
  }
  if (names.size > 1) {
    try {
      return { ...text.finish(materials.toArray()), format: 'obj', materialLabels: [...names.keys()] };
    } catch (error) {
      // Materials that do not each enclose a body only colour the surface.
      if (!(error instanceof FileError)) throw error;
    }
  }
  return { ...text.finish(), format: 'obj' };
}

export function readTextStl(rows: Rows): ShapeFile {
  const text = new MeshParts(rows.file, 1);
  let loop: number[] = [];
  let isEnded = false;
  while (rows.next()) {
    const record = rows.takeWord();
    if (record === 'vertex') {
      loop.push(text.vertexCount);
      text.addVertex(rows.values.subarray(0, rows.count), rows.line);
      isEnded = false;
    } else if (record === 'endloop') {
      if (loop.length < 3) throw rows.error(`a facet needs three vertices, got ${loop.length}.`);
      text.addPolygon(loop, rows.line);
      loop = [];
    } else if (record === 'outer' && loop.length > 0)
      throw rows.error('the facet above lacks its "endloop".');
    else if (record.startsWith('endsolid') || record === 'end') isEnded = true;
  }
  if (!isEnded || loop.length > 0) throw rows.error('the file ends before "endsolid". Is it cut short?');
  return { ...text.finish(), format: 'stl' };
}

/**
 * Text, in UTF-8 or UTF-16, has characters where binary STL has its count, and they make that count tens of
 * millions or put zeros at every other byte. The header is no guide: it may begin with "solid".
 */
export function isBinaryStl(bytes: Buffer): boolean {
  if (bytes.length < STL_HEADER_BYTES) return false;
  const count = bytes.readUInt32LE(80);
  const spare = bytes.length - STL_HEADER_BYTES - STL_TRIANGLE_BYTES * count;
  if (spare === 0) return true;
  const couldBeUtf16 = bytes[81] === 0 && bytes[83] === 0 && bytes[82] >= 9;
  return (
    count > 0 &&
    count <= MOST_TRIANGLES &&
    !couldBeUtf16 &&
    bytes[0] !== 0xff &&
    bytes[0] < 0x80 &&
    bytes.includes(0, 84)
  );
}

export function readBinaryStl(bytes: Buffer, file: string): ShapeFile {
  const count = bytes.readUInt32LE(80);
  const present = Math.floor((bytes.length - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES);
  if (present < count || count === 0) {
    throw new FileError(
      file,
      `as binary STL it states ${count} triangles, and holds ${present}. Is it cut short?`,
    );
  }
  requireFewTriangles(count);
  const vertices = new Float64Array(9 * count).map((_, at) => {
    const triangle = Math.floor(at / 9);
    const value = bytes.readFloatLE(STL_HEADER_BYTES + STL_TRIANGLE_BYTES * triangle + 12 + 4 * (at % 9));
    if (Math.abs(value) <= LENGTH_RANGE.most) return value;
    throw new FileError(file, `triangle ${triangle + 1} has the coordinate ${value}. The file is damaged.`);
  });
  const triangles = new Uint32Array(3 * count).map((_, at) => at);
  return { ...mesh({ vertices, triangles, description: basename(file) }), format: 'stl' };
}
