import { type Command, Option } from 'commander';
import { InputError } from '../../errors';
import type { EulerAngles } from '../../math/rotation';
import type { FixedOrientations } from '../../tmatrix/orientations';
import type { Amplitudes, CrossSections } from '../../tmatrix/results';
import type { Row } from './tables';
import { asNumber, parseNumber } from './values';

export interface OrientationFlags {
  readonly orientation?: EulerAngles[];
  readonly orientations?: number;
  readonly seed?: number;
}

function addOrientation(text: string, earlier: readonly EulerAngles[] = []): EulerAngles[] {
  const angles = text.split(',').map((angle) => parseNumber('--orientation', angle));
  if (angles.length === 3) return [...earlier, [angles[0], angles[1], angles[2]]];
  throw new InputError(`--orientation takes three angles in degrees, such as 0,90,0; got '${text}'.`);
}

export function orientationsFrom({
  orientation,
  orientations,
  seed,
}: OrientationFlags): FixedOrientations | undefined {
  if (orientations !== undefined) return { count: orientations, seed };
  if (seed !== undefined) {
    throw new InputError(
      "--seed goes with --orientations. A particle's own seed is part of --shape: gre:seed=2.",
    );
  }
  return orientation;
}

export function addOrientationOptions(command: Command): Command {
  return command
    .option('--orientation <a,b,g>', 'Euler angles in degrees; repeatable', addOrientation)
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
