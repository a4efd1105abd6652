import type { Command } from 'commander';
import { InputError } from '../errors';
import { requireMemory } from '../kernels/memory';
import { pacer } from '../kernels/pace';
import { type IndexInput, resolveIndex } from '../materials/material';
import type { ScatteringAngles } from '../math/angles';
import { mie } from '../mie/mie';
import type { MieResult } from '../mie/types';
import { addIndexOptions, compositionsFrom, type IndexFlags, requireIsotropic } from './common/materials';
import { addExamples, addLightOptions, type LightFlags, VALUES_HELP } from './common/options';
import { addOutputOptions, type Layout, type OutputFlags, printResults } from './common/output';
import { addPlotOptions, type PlotFlags, plotResults } from './common/pictures';
import { withProgress } from './common/progress';
import type { Row } from './common/tables';
import { asValues } from './common/values';
import { addNearFieldOptions, type NearFieldFlags } from './near-field/options';
import {
  addApartFromPopulations,
  addPopulationOptions,
  isPopulation,
  type PopulationFlags,
} from './populations/options';

interface Flags extends LightFlags, IndexFlags, OutputFlags, PlotFlags, PopulationFlags, NearFieldFlags {
  readonly radius?: number[];
  readonly core?: number[];
}

/** With the indices of the inner layers, which tell the entries of a sweep over cores apart. */
type Entry = MieResult & { readonly coreIndices?: MieResult['index'][] };

const BYTES_PER_LINE = 1000;

const indexColumns = ({ coreIndices = [], index }: Pick<Entry, 'index' | 'coreIndices'>): Row => ({
  ...Object.fromEntries(coreIndices.map((core, i) => [`core${i + 1}`, core])),
  index,
});

const LAYOUT: Layout<Entry> = {
  summary: (result) => {
    const { radius, wavelength, sizeParameter, cExt, cAbs, cSca, qExt, qAbs, qSca, qBack, g } = result;
    const sections = { cExt, cAbs, cSca, qExt, qAbs, qSca, qBack, g };
    return { radius, wavelength, ...indexColumns(result), sizeParameter, ...sections };
  },
  details: ({ angles, s1, s2, s11, s12, s33, s34 }) =>
    angles.map((angle, i) => ({
      angle,
      s1: s1[i],
      s2: s2[i],
      s11: s11[i],
      s12: s12[i],
      s33: s33[i],
      s34: s34[i],
    })),
};

/** Each layer's outer radius over the sphere's. */
function sharesOf({ core = [], index }: Flags): number[] {
  const shares = [...core, 1];
  if (shares.length !== index.length) {
    throw new InputError(
      `A sphere of ${index.length} --index takes ${index.length - 1} --core, got ${core.length}. ` +
        `Repeat --index for layers from the centre outward; to sweep indices, list them with commas.`,
    );
  }
  if (shares.every((share, i) => share > (shares[i - 1] ?? 0))) return shares;
  throw new InputError(
    `--core takes ascending shares of the radius, between 0 and 1; got ${core.join(',')}.`,
  );
}

async function run(flags: Flags): Promise<void> {
  const { medium, angles, radius: radii = [] } = flags;
  if (!flags.radius && !flags.distribution)
    throw new InputError('Give the size: --radius or --distribution.');
  const shares = sharesOf(flags);
  const compositions = compositionsFrom(flags, 'pec').map((layers) =>
    layers.map((layer) => requireIsotropic(layer, 'Mie theory')),
  );
  const total = (radii.length || 1) * flags.wavelength.length * compositions.length;
  requireMemory(
    total * (1 + (angles?.length ?? 0)) * BYTES_PER_LINE,
    `A table of ${total} spheres`,
    'Ask for fewer.',
  );
  const layersOf = (
    radius: number,
    indices: readonly IndexInput[],
  ): { radius: number; index: IndexInput }[] =>
    indices.map((index, i) => ({ radius: radius * shares[i], index }));
  const solve = (
    radius: number,
    wavelength: number,
    indices: readonly IndexInput[],
    at?: ScatteringAngles,
  ): Entry => {
    const cores = indices
      .slice(0, -1)
      .map((index) => (index === 'pec' ? index : resolveIndex(index, wavelength, () => {})));
    return {
      ...mie({ layers: layersOf(radius, indices), wavelength, medium, angles: at }),
      ...(cores.length > 0 && { coreIndices: cores }),
    };
  };
  if (isPopulation(flags)) {
    const { runMiePopulations } = await import('./populations/mie.js');
    return runMiePopulations(flags, compositions, { solve, names: indexColumns, layout: LAYOUT });
  }
  const near = (flags.field ?? flags.force) ? await import('./near-field/sphere.js') : undefined;
  const report = near?.sphereReporter(flags, total);
  const results: Entry[] = [];
  await withProgress('mie', async (work) => {
    const pace = pacer(work);
    for (const radius of radii) {
      for (const wavelength of flags.wavelength) {
        for (const indices of compositions) {
          const result = solve(radius, wavelength, indices, angles);
          results.push(
            report ? await report(result, layersOf(radius, indices), results.length, work) : result,
          );
          await pace(results.length / total);
        }
      }
    }
  });
  await printResults(flags, results, near?.withNearFields(flags, LAYOUT) ?? LAYOUT);
  await plotResults(flags, results);
}

export function register(program: Command): void {
  const command = program
    .command('mie')
    .description('Scattering by a uniform or coated sphere, exactly')
    .option('--radius <µm>', `outer radius; ${VALUES_HELP}`, asValues('--radius'))
    .action(run);
  addIndexOptions(addLightOptions(command), '; pec is a perfect conductor. Repeat it for layers, core first');
  command.option('--core <shares>', "each inner layer's radius over the outer radius", asValues('--core'));
  addApartFromPopulations(command, () => addNearFieldOptions(command));
  addExamples(
    addPlotOptions(addOutputOptions(addPopulationOptions(command))),
    'mie --radius 0.5 --wavelength 0.55 --index 1.53+0.003i',
    'mie --radius 0.04 --wavelength 0.4:0.8:81 --index Au-Johnson.yml --medium 1.33 --csv',
    'mie --radius 10 --wavelength 0.55 --index 1.33 --angles 0:180:361 --json',
    'mie --radius 0.2 --wavelength 0.55 --index 1.75+0.44i --index 1.33 --core 0.4',
    'mie --radius 40nm --wavelength 0.53 --index gold --field xz --field-out map.svg',
    'mie --distribution lognormal:0.39,2,max=5 --density 2.6 --wavelength 0.532 --index 1.53+0.003i',
  );
}
