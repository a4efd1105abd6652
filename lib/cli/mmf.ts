import { type Command, Option } from 'commander';
import { InputError } from '../errors';
import { parseParticle } from '../formats/shapes/spec';
import type { Particle } from '../geometry/particle';
import { type Cutoff, CUTOFFS } from '../mmf/correlation';
import { fractalLaw } from '../mmf/fractal-law';
import { characteristicRadii } from '../mmf/measures';
import { mmf } from '../mmf/mmf';
import type { CharacteristicRadii, MmfOptions, MmfResult } from '../mmf/types';
import { addIndexOptions, compositionsFrom, type IndexFlags, requireIsotropic } from './common/materials';
import { addExamples, addLightOptions, type LightFlags, VALUES_HELP } from './common/options';
import { addOutputOptions, type Layout, type OutputFlags, printResults } from './common/output';
import { addPlotOptions, type PlotFlags, plotResults } from './common/pictures';
import { withProgress } from './common/progress';
import type { Row } from './common/tables';
import { asNumber, asValues } from './common/values';
import { addPopulationOptions, isPopulation, type PopulationFlags } from './populations/options';

interface Flags extends OutputFlags, IndexFlags, LightFlags, PlotFlags, PopulationFlags {
  readonly monomers?: number;
  readonly monomerRadius?: number[];
  readonly radius?: number[];
  readonly shape?: string;
  readonly fractalDimension?: number;
  readonly prefactor?: number;
  readonly cutoff: Cutoff;
  readonly threads?: number;
}

type Result = MmfResult & Partial<CharacteristicRadii>;

function summary(result: Result): Row {
  const { radius, wavelength, index, cExt, cAbs, cSca, qExt, qAbs, qSca, g, phaseShift } = result;
  const { monomers, monomerRadius, fractalDimension, prefactor } = result;
  const { gyrationRadius, hydrodynamicRadius, rotationRadius } = result;
  return {
    ...{ radius, wavelength, index, cExt, cAbs, cSca, qExt, qAbs, qSca, g, phaseShift },
    ...{ monomers, monomerRadius, fractalDimension, prefactor },
    ...{ gyrationRadius, hydrodynamicRadius, rotationRadius },
  };
}

const LAYOUT: Layout<Result> = {
  summary,
  details: ({ angles = [], s11, s12, s33, s34 }) =>
    angles.map((angle, i) => ({ angle, s11: s11?.[i], s12: s12?.[i], s33: s33?.[i], s34: s34?.[i] })),
};

function sizesOf(
  { monomerRadius, radius, distribution }: Flags,
  shape?: Particle,
): { monomerRadius?: number; radius?: number }[] {
  if (monomerRadius) return monomerRadius.map((value) => ({ monomerRadius: value }));
  if (distribution) throw new InputError('A distribution of aggregates needs --monomer-radius.');
  const radii = radius ?? (shape?.radius === undefined ? undefined : [shape.radius]);
  if (radii) return radii.map((value) => ({ radius: value }));
  throw new InputError('Give the size: --monomer-radius, or --radius for the whole aggregate.');
}

async function run(flags: Flags): Promise<void> {
  const { cutoff, medium, threads } = flags;
  const particle = flags.shape === undefined ? undefined : parseParticle(flags.shape);
  const sizes = sizesOf(flags, particle);
  if (flags.index.length > 1) {
    throw new InputError('MMF takes one material. To sweep indices, list them with commas in one --index.');
  }
  const indices = compositionsFrom(flags).map(([material]) => requireIsotropic(material, 'MMF'));
  if (flags.distribution && flags.monomers !== undefined && !particle)
    throw new InputError(
      'The distribution gives the number of monomers at each size, so leave --monomers out.',
    );
  const monomers = flags.distribution && !particle ? 1 : flags.monomers;
  const { warnings, ...law } = fractalLaw({ ...flags, monomers, particle });
  const unit = particle && characteristicRadii({ particle, radius: 1 });
  const solve = async (
    at: number,
    light: Pick<MmfOptions, 'wavelength' | 'index' | 'angles' | 'signal'>,
  ): Promise<Result> => {
    const result = await mmf({ ...sizes[at], ...law, cutoff, medium, threads, ...light });
    return {
      ...result,
      ...(unit && {
        hydrodynamicRadius: unit.hydrodynamicRadius * result.radius,
        rotationRadius: unit.rotationRadius * result.radius,
      }),
      warnings: [...warnings, ...result.warnings],
    };
  };
  if (isPopulation(flags)) {
    const { fractalDimension, prefactor } = law;
    const across = Math.cbrt(law.monomers);
    return (await import('./populations/mmf.js')).runMmfPopulations(flags, {
      law: { fractalDimension, prefactor, cutoff, threads },
      sizes: sizes.map(({ radius = NaN, monomerRadius = radius / across }) => ({
        monomerRadius,
        radius: flags.distribution ? undefined : radius || monomerRadius * across,
      })),
      ...{ warnings, indices, solve, layout: LAYOUT },
    });
  }
  const total = sizes.length * flags.wavelength.length * indices.length;
  const results: Result[] = [];
  await withProgress('mmf', async ({ signal, onProgress }) => {
    for (const at of sizes.keys()) {
      for (const wavelength of flags.wavelength) {
        for (const index of indices) {
          results.push(await solve(at, { wavelength, index, angles: flags.angles, signal }));
          onProgress?.(results.length / total);
        }
      }
    }
  });
  await printResults(flags, results, LAYOUT);
  await plotResults(flags, results);
}

export function register(program: Command): void {
  const command = program
    .command('mmf')
    .description('Scattering by a fractal aggregate of spheres, by the modified mean-field theory')
    .option('--monomers <N>', 'how many spheres (default: those of --shape)', asNumber('--monomers'))
    .addOption(
      new Option('--monomer-radius <µm>', VALUES_HELP)
        .argParser(asValues('--monomer-radius'))
        .conflicts('radius'),
    )
    .option('--radius <µm>', 'equal-volume radius, in place of --monomer-radius', asValues('--radius'))
    .option('--fractal-dimension <Df>', 'above 1, and at most 3', asNumber('--fractal-dimension'))
    .option('--prefactor <k0>', 'in N = k0 (Rg/a)^Df', asNumber('--prefactor'))
    .option('--shape <file|spec>', 'measure whichever of Df and k0 is not given on this shape')
    .addOption(new Option('--cutoff <kind>', 'of the pair correlation').choices(CUTOFFS).default('fractal'))
    .option('--threads <n>', '(default: all)', asNumber('--threads'))
    .action(run);
  addExamples(
    addPlotOptions(addOutputOptions(addPopulationOptions(addIndexOptions(addLightOptions(command))))),
    'mmf --monomers 256 --monomer-radius 0.02 --fractal-dimension 1.8 --prefactor 1.3 --wavelength 0.55 --index 1.95+0.79i',
    'mmf --shape cluster.ptsa --wavelength 0.55 --index 1.95+0.79i',
    'mmf --shape shape.dat --monomers 76 --radius 0.5 --wavelength 0.5:20:40:log --index soot.lnk --csv',
    'mmf --distribution lognormal:0.08,1.5,min=0.02 --monomer-radius 0.02 --fractal-dimension 1.8 --prefactor 1.3 --density 1.8 --wavelength 0.55 --index 1.95+0.79i',
  );
}
