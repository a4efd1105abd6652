import { extname } from 'node:path';
import { knownOptions, oneOf, show } from '../../checks';
import { InputError } from '../../errors';
import { isCluster } from '../../geometry/cluster';
import { DEFAULT_RESOLUTION, type Particle, checkParticle } from '../../geometry/particle';
import { writeFileAtomic } from '../atomic';
import { checkPath } from '../text';
import { formatAdda } from './adda';
import { formatDdscat } from './ddscat';
import { formatSpheres } from './spheres';
import type { ShapeFile } from './types';

export const OUTPUT_FORMATS = ['adda', 'ddscat', 'spheres'] as const;

/** Options of `writeShape`. */
export interface WriteShapeOptions {
  /** Default: by the extension; .geom is ADDA, .dat DDSCAT 7, and .pos, .ptsa or .spheres a sphere list. */
  readonly format?: (typeof OUTPUT_FORMATS)[number];
  /** Cells per equal-volume radius, for a particle that is not yet a lattice. Default 16. */
  readonly resolution?: number;
}

const EXTENSIONS = new Map<string, WriteShapeOptions['format']>([
  ['.geom', 'adda'],
  ['.adda', 'adda'],
  ['.dat', 'ddscat'],
  ['.out', 'ddscat'],
  ['.ddscat', 'ddscat'],
  ['.pos', 'spheres'],
  ['.ptsa', 'spheres'],
  ['.spheres', 'spheres'],
]);

export function outputFormat(path: string, format?: string): (typeof OUTPUT_FORMATS)[number] {
  const chosen = format ?? EXTENSIONS.get(extname(checkPath(path)).toLowerCase());
  if (chosen === undefined) {
    throw new InputError(
      `The name ${show(path)} does not tell the format. End it in .geom (ADDA), .dat (DDSCAT) or .pos (spheres), ` +
        `or give the format: ${OUTPUT_FORMATS.join(', ')}.`,
    );
  }
  return oneOf('format', chosen, OUTPUT_FORMATS);
}

/** Writes a particle as an ADDA or DDSCAT 7 lattice, or a cluster as a sphere list; whole or not at all. */
export function writeShape(path: string, particle: Particle, options: WriteShapeOptions = {}): void {
  knownOptions('writeShape', options, ['format', 'resolution']);
  checkParticle('particle', particle);
  const format = outputFormat(path, options.format);
  if (format === 'spheres') {
    if (isCluster(particle)) return writeFileAtomic(path, formatSpheres(particle));
    throw new InputError(
      `Only a cluster can be written as spheres. Write ${particle.description} as a lattice.`,
    );
  }
  // One short line of ASCII, which Fortran and C readers take whole.
  const title = particle.description.replace(/[^ -~]/g, '?').slice(0, 100);
  const lattice = particle.lattice(options.resolution ?? DEFAULT_RESOLUTION);
  const { targetAxes } = particle as Partial<ShapeFile>;
  writeFileAtomic(
    path,
    format === 'adda' ? formatAdda(lattice, title) : formatDdscat(lattice, title, targetAxes),
  );
}
