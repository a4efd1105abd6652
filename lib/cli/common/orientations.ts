import { type Command, Option } from 'commander';
import { InputError } from '../../errors';
import { readTargetAxes } from '../../formats/shapes/read';
import type { EulerAngles } from '../../math/rotation';
import { ddscatOrientation, type FixedOrientations } from '../../tmatrix/orientations';
import type { Amplitudes, CrossSections } from '../../tmatrix/results';
import { printWarnings } from './output';
import type { Row } from './tables';
import { asNumber, parseNumber } from './values';

export interface OrientationFlags {
  readonly orientation?: EulerAngles[];
  readonly ddscatOrientation?: EulerAngles[];
  readonly orientations?: number;
  readonly seed?: number;
}

const asAngles =
  (flag: string) =>
  (text: string, earlier: readonly EulerAngles[] = []): EulerAngles[] => {
    const angles = text.split(',').map((angle) => parseNumber(flag, angle));
    if (angles.length === 3) return [...earlier, [angles[0], angles[1], angles[2]]];
    throw new InputError(`${flag} takes three angles in degrees, such as 0,90,0; got '${text}'.`);
  };

type WithShape = OrientationFlags & { readonly shape?: string };

/** A command may ask for its orientations many times, and is warned once. */
const told = new Set<string>();

function warnOnce(warning: string): void {
  if (!told.has(warning)) printWarnings([warning]);
  told.add(warning);
}

function givenOrientations({
  orientation,
  ddscatOrientation: ddscat,
  shape,
}: WithShape): EulerAngles[] | undefined {
  const axes = shape !== undefined && (orientation ?? ddscat) ? readTargetAxes(shape) : undefined;
  if (ddscat) {
    if (!axes)
      warnOnce('The particle has no target axes, so a1 is taken to be its x axis and a2 its y axis.');
    return ddscat.map((angles) => ddscatOrientation(angles, axes));
  }
  if (axes && axes.flat().some((value, at) => Math.abs(value - Number(at % 4 === 0)) > 1e-5)) {
    warnOnce(
      `--orientation does not use the target axes a1 and a2 of ${shape}. For DDSCAT's angles, give --ddscat-orientation.`,
    );
  }
  return orientation;
}

export function orientationsFrom(flags: WithShape): FixedOrientations | undefined {
  const { orientations, seed } = flags;
  if (orientations !== undefined) return { count: orientations, seed };
  if (seed !== undefined) {
    throw new InputError(
      "--seed goes with --orientations. A particle's own seed is part of --shape: gre:seed=2.",
    );
  }
  return givenOrientations(flags);
}

export function addOrientationOptions(command: Command): Command {
  return command
    .option('--orientation <a,b,g>', 'Euler angles in degrees; repeatable', asAngles('--orientation'))
    .addOption(
      new Option(
        '--ddscat-orientation <β,Θ,Φ>',
        "DDSCAT's angles, which refer to the file's a1 and a2; repeatable",
      )
        .argParser(asAngles('--ddscat-orientation'))
        .conflicts(['orientation', 'orientations', 'average']),
    )
    .addOption(
      new Option('--orientations <n>', 'so many random orientations')
        .argParser(asNumber('--orientations'))
        .conflicts('orientation'),
    )
    .option('--seed <s>', 'of the random orientations (default: 1)', asNumber('--seed'));
}

type Oriented = Amplitudes & CrossSections & { readonly x?: CrossSections; readonly y?: CrossSections };

const muellerColumns = (elements: readonly number[]): Row =>
  Object.fromEntries(elements.map((value, i) => [`s${(i >> 2) + 1}${(i & 3) + 1}`, value]));

/** In CSV these stand beside the summary, so their names differ from its. */
function orientationRows(result: Oriented, angles: readonly number[] = []): Row[] {
  const [alpha, beta, gamma] = result.euler;
  const { x, y, cas, mueller } = result;
  if (mueller)
    return angles.map((angle, i) => ({ alpha, beta, gamma, angle, ...muellerColumns(mueller[i]) }));
  const sections =
    x && y
      ? { cExtX: x.cExt, cAbsX: x.cAbs, cExtY: y.cExt, cAbsY: y.cAbs }
      : { cExtCircular: result.cExt, cAbsCircular: result.cAbs };
  return [{ alpha, beta, gamma, ...sections, ...cas }];
}

/** A line for each orientation or, with angles, for each Mueller matrix. */
export function scatteringRows(result: {
  readonly orientations?: readonly Oriented[];
  readonly angles?: readonly number[];
  readonly mueller?: readonly number[][];
}): Row[] {
  const { orientations, angles = [], mueller = [] } = result;
  if (orientations) return orientations.flatMap((each) => orientationRows(each, angles));
  return mueller.map((elements, i) => ({ angle: angles[i], ...muellerColumns(elements) }));
}
