import { InputError } from '../errors';
import { estimateDda } from '../dda/dda';
import type { DdaSeriesOptions, IlluminationOptions, LatticeOptions } from '../dda/types';
import { length } from '../geometry/bounds';
import { type AxisIndices, type MaterialInput, resolveAxes } from '../materials/material';
import { abs, complex, ONE, scale, sub } from '../math/complex';
import type { Channels } from './channels';
import type { DdaPopulationOptions } from './dda-types';
import { type Alignment, checkedAlignment, plannedLight } from './lighting';
import { Mixture } from './mixture';
import { NodeSet } from './nodes';
import type { Sampler } from './panels';
import { checkedRequest, POPULATION_OPTIONS, type Request, wavenumber } from './request';
import { sphereSamplers } from './spheres';
import { saturationOf } from './tails';

const OWN_OPTIONS: readonly string[] = [
  ...POPULATION_OPTIONS.filter((name) => name !== 'medium' && name !== 'threads'),
  ...['particle', 'mix', 'index', 'orientation', 'canting', 'elevation', 'spheresAbove'],
];

/** One wavelength of a population. */
export interface Band {
  readonly wavelength: number;
  readonly k: number;
  readonly indices: readonly AxisIndices[];
  readonly warnings: string[];
  /** Absent if all particles are taken to be spheres. */
  readonly nodes?: NodeSet;
}

/** One shape at one radius and wavelength. */
export interface Solve {
  readonly band: Band;
  readonly radius: number;
  readonly share: number;
  /** Without the light. */
  readonly job: DdaSeriesOptions;
}

/** A checked population for the DDA. */
export class DdaJob {
  readonly request: Request;
  readonly alignment: Alignment;
  readonly mixture: Mixture;
  /** Infinite if there are to be no spheres. */
  readonly spheresAbove: number;
  readonly bands: readonly Band[];
  private readonly materials: readonly MaterialInput[];
  /** Whatever is not the population's own goes to the DDA, which checks it. */
  private readonly lattice: Partial<LatticeOptions>;

  constructor(options: DdaPopulationOptions) {
    if (typeof options !== 'object' || options === null)
      throw new InputError('ddaPopulation takes an object of options.');
    if ('radius' in options || 'wavelength' in options)
      throw new InputError(
        'ddaPopulation has no option radius or wavelength. Give distribution and wavelengths.',
      );
    this.lattice = Object.fromEntries(
      Object.entries(options).filter(([name]) => !OWN_OPTIONS.includes(name)),
    );
    this.materials = [options.index].flat();
    this.alignment = checkedAlignment(options);
    this.mixture = new Mixture(options);
    this.spheresAbove =
      options.spheresAbove === undefined ? Infinity : length('spheresAbove', options.spheresAbove);
    const { kind } = this.alignment;
    const isotropic = kind === 'average' || kind === 'sampled';
    this.request = checkedRequest(options, {
      tolerance: 1e-2,
      materials: this.materials.length,
      elements: 16,
      isotropic,
    });
    const { channels, sizes, medium, tolerance, moments } = this.request;
    if (channels.degree >= 0 && kind !== 'average') {
      throw new InputError(
        'Only particles in random orientation have a phase matrix of six elements to expand. ' +
          'Ask for the exact average (--average), or leave the expansion out.',
      );
    }
    const most = Math.max(
      ...this.mixture.at(moments[3] / moments[2]).map(({ particle }) => particle.materialCount),
    );
    if (most !== this.materials.length) {
      throw new InputError(
        `Give one index for each material of the shape that has the most: ${most} in all, not ${this.materials.length}.`,
      );
    }
    const solved = sizes.between(0, this.spheresAbove);
    this.bands = this.request.wavelengths.map((wavelength): Band => {
      const warnings: string[] = [];
      const indices = this.materials.map((material) =>
        resolveAxes(material, wavelength, (text) => warnings.push(text)),
      );
      const relative = indices.flat().map((index) => scale(index, 1 / medium));
      const optics = {
        k: wavenumber(wavelength, medium),
        saturation: saturationOf(Math.max(...relative.map((index) => abs(sub(index, ONE))))),
        index: Math.max(1, ...relative.map(abs)),
      };
      const nodes = solved.isEmpty ? undefined : new NodeSet(solved, optics, channels, tolerance);
      return { wavelength, k: optics.k, indices, warnings, nodes };
    });
  }

  solvesAt(band: Band, radius: number): Solve[] {
    return this.mixture.at(radius).map(({ particle, share }) => {
      const indices = [this.materials.slice(0, particle.materialCount)];
      return {
        band,
        radius,
        share,
        job: { ...this.lattice, particle, radius, wavelength: band.wavelength, indices },
      };
    });
  }

  /** What all wavelengths want next, with the solves of one shape together. */
  wanted(): Solve[] {
    const all = this.bands.flatMap(
      (band) => band.nodes?.wanted.map((radius) => this.solvesAt(band, radius)) ?? [],
    );
    return all[0]?.flatMap((_, shape) => all.map((solves) => solves[shape])) ?? [];
  }

  /** k times about the greatest distance from the particle's centre. */
  sizeOf({ band, job }: Solve): number {
    const { box, spacing } = estimateDda(job);
    return (band.k * spacing * (Math.max(...box) + Math.hypot(...box))) / 4;
  }

  /** A job that takes as much memory and time as the real one. */
  planned(solve: Solve): DdaSeriesOptions & IlluminationOptions {
    return { ...solve.job, ...plannedLight(this.alignment, this.request.channels, this.sizeOf(solve)) };
  }

  /** Spheres with the mean index that the particles have at one radius. */
  spheres({ indices, k }: Band, radius: number, channels: Channels): Sampler {
    const [re, im] = (['re', 'im'] as const).map((part) =>
      this.mixture.mean(
        radius,
        indices.map((axes) => (axes[0][part] + axes[1][part] + axes[2][part]) / (3 * this.request.medium)),
      ),
    );
    return sphereSamplers(channels)([{ share: 1, index: complex(re, im) }], k);
  }
}
