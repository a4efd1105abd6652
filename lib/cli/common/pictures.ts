import { existsSync, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { type Command, Option } from 'commander';
import { FileError, InputError } from '../../errors';
import { requireWritablePath, writeFileAtomic } from '../../formats/atomic';
import { periodicTotals } from '../../plot/periodic';
import type { SweepPictureOptions } from '../../plot/sweep';
import { withMaterialName } from './material-name';

export const PICTURE_KINDS = ['sweep', 'phase', 'pattern', 'cas'] as const;
export type PictureKind = (typeof PICTURE_KINDS)[number];

export const KIND_HELP =
  'sweep: spectra or any other axis; phase: phase function and polarisation; pattern: the far field at --directions; cas: complex amplitudes';

export interface PlotFlags {
  readonly plot?: string;
  readonly plotKind?: PictureKind;
}

/** Checked as the flags are read, so that a slip neither overwrites data nor shows only after a long solve. */
export function picturePath(path: string): string {
  if (extname(path).toLowerCase() !== '.svg')
    throw new FileError(path, 'a picture is SVG, so end its name in .svg.');
  const isFolder = (name: string): boolean => existsSync(name) && statSync(name).isDirectory();
  if (!isFolder(dirname(path)) || isFolder(path))
    throw new FileError(path, 'name a file in a folder that exists.');
  requireWritablePath(path);
  return path;
}

export function addPlotOptions(command: Command): Command {
  return command
    .option('--plot <file.svg>', 'also draw the results', picturePath)
    .addOption(
      new Option('--plot-kind <kind>', `${KIND_HELP} (default: what suits the results)`).choices(
        PICTURE_KINDS,
      ),
    )
    .hook('preAction', () => {
      const { plot, plotKind } = command.opts<PlotFlags>();
      if (plotKind && !plot) throw new InputError('--plot-kind needs --plot, which names the picture.');
    });
}

/** Draws results into `path`. The plotting libraries are loaded only now. */
export async function writePicture(
  path: string,
  results: readonly object[],
  kind?: PictureKind,
  options: SweepPictureOptions = {},
): Promise<void> {
  const [{ plotSweep }, { plotCas, plotPhaseFunction, suitableKind }, { plotPattern }] = await Promise.all([
    import('../../plot/sweep.js'),
    import('../../plot/scattering.js'),
    import('../../plot/pattern.js'),
  ]);
  const totals = periodicTotals(results);
  const sweep: typeof plotSweep = (all, given) =>
    plotSweep(all, { ...given, y: given?.y ?? (totals.length > 0 ? totals : undefined) });
  const draw = { sweep, phase: plotPhaseFunction, pattern: plotPattern, cas: plotCas };
  writeFileAtomic(path, await draw[kind ?? suitableKind(results, options.where)](results, options));
}

/** Does what `--plot` asks. Call it once the results are printed, so that no failure here can lose them. */
export async function plotResults(
  { plot, plotKind, index }: PlotFlags & { readonly index?: unknown },
  results: readonly object[],
): Promise<void> {
  if (plot === undefined) return;
  const named = results.map((result) => withMaterialName({ index }, result));
  await writePicture(plot, named, plotKind);
}
