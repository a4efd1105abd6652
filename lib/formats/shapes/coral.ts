import { FileError } from '../../errors';
import { isAnisotropic, packLattice } from '../../geometry/lattice';
import { DEFAULT_RESOLUTION, type Lattice } from '../../geometry/particle';
import type { Vector3 } from '../../math/vector';
import { Rows, textBytes } from '../rows';
import { blaming, readBytes } from '../text';
import { areEqualSpacings, COUNT_LABEL, requireDipoleRow, SITE_COLUMNS } from './ddscat';
import { isBinaryStl } from './meshes';
import { isBinaryPly } from './ply';
import { MOST_SHAPE_BYTES, parseShape } from './read';
import { requireCount, SiteList } from './site-list';
import type { ShapeFile } from './types';

const COLUMN_TITLES = /\bJA\b.*\bIX\b.*\bIY\b.*\bIZ\b/i;
const MOST_HEADER_LINES = 50;

/** The cells of material 1. */
interface CoralShapeFile {
  readonly lattice: Lattice;
  /** What the file calls the lattice's lowest corner. */
  readonly origin: Vector3;
  readonly warnings: string[];
}

interface Header {
  readonly count: { line: number; numbers: number[] };
  readonly spacings?: number[];
}

/** Reads up to the column titles. CORAL needs only them and the count, so all else may be missing. */
function readHeader(rows: Rows): Header | undefined {
  let count: Header['count'] | undefined;
  let vectors: number[][] = [];
  for (let read = 0; read < MOST_HEADER_LINES && rows.nextLine(); read++) {
    const text = rows.text();
    if (count && COLUMN_TITLES.test(text)) return { count, spacings: vectors[2] };
    const stated = COUNT_LABEL.test(text) && /\d+/.exec(text);
    if (stated) [count, vectors] = [{ line: rows.line, numbers: [Number(stated[0])] }, []];
    else if (rows.count === 3) vectors.push(rows.numbers());
  }
  return undefined;
}

function noteOthers(file: string, kept: number, total: number): string[] {
  if (kept === 0) throw new FileError(file, 'has no dipole of material 1, the only one that CORAL uses.');
  if (kept === total) return [];
  return [
    `${file}: as in CORAL, the ${total - kept} dipoles that are not of material 1 are left out. ` +
      `"wavescatter dda" takes several materials.`,
  ];
}

function readDipoles(rows: Rows, { count, spacings }: Header): CoralShapeFile {
  const list = new SiteList(rows);
  let total = 0;
  for (; rows.next(); total++) {
    requireDipoleRow(rows);
    if (rows.values[4] !== 1) continue;
    list.addSite(SITE_COLUMNS);
    list.addMaterial(1);
  }
  requireCount(rows.file, count, total, 'dipoles');
  const warnings = noteOthers(rows.file, list.count, total);
  if (spacings && !areEqualSpacings(spacings)) {
    warnings.push(
      `${rows.file}: as in CORAL, the spacings ${spacings.join(', ')} are ignored and the cells are cubes.`,
    );
  }
  return { ...firstMaterial(list.finish('ddscat7'), rows.file), warnings };
}

function firstMaterial(shape: ShapeFile, file: string): CoralShapeFile {
  const whole = shape.lattice(DEFAULT_RESOLUTION);
  const stride = isAnisotropic(whole) ? 3 : 1;
  const sites = whole.sites.filter((_, at) => whole.materials[stride * Math.floor(at / 3)] === 0);
  const warnings = noteOthers(file, sites.length / 3, whole.count);
  const { lattice, origin: shift } = packLattice(sites, new Uint16Array(sites.length / 3));
  const [x, y, z] = shape.origin ?? [0, 0, 0];
  return { lattice, origin: [x + shift[0], y + shift[1], z + shift[2]], warnings };
}

/**
 * Reads shape.dat by CORAL's rules: rows whose first material is not 1 do not count, whatever they hold, and
 * neither do axes or spacings. A file that CORAL could not read may be in any other format of a shape.
 */
export function readCoralShape(path: string): CoralShapeFile {
  const content = readBytes(path, MOST_SHAPE_BYTES);
  return blaming(path, () => {
    const rows =
      isBinaryPly(content) || isBinaryStl(content) ? undefined : new Rows(textBytes(content, path), path);
    const header = rows && readHeader(rows);
    return rows && header ? readDipoles(rows, header) : firstMaterial(parseShape(content, path), path);
  });
}
