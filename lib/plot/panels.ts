import { InputError } from '../errors';
import { extent, significant } from '../math/numbers';
import { Legend } from './legend';
import { plainText, renderSvg, type Spec } from './render';

/** One axis of a chart. */
export interface Axis {
  /** With its unit, such as `'Wavelength (µm)'`. */
  readonly label: string;
  /** By default, an axis is logarithmic if its values are all above 0 and span more than two decades. */
  readonly log?: boolean;
}

/** One line of a chart. Values that are not finite leave gaps. */
export interface Curve {
  /** For the legend. Curves of one name share a colour. */
  readonly name?: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export interface StyledCurve extends Curve {
  /** A second name, shown by dashes or by the shape of the dots. */
  readonly style?: string;
  /** Half the height of a ribbon about the line. */
  readonly spread?: ArrayLike<number>;
  /** Points to cross out. */
  readonly doubtful?: readonly boolean[];
}

export interface PanelAxis extends Axis {
  readonly domain?: readonly [number, number];
  readonly ticks?: readonly number[];
  /** Names for the values 0, 1, 2, … */
  readonly categories?: readonly string[];
}

export interface Panel {
  readonly x: PanelAxis;
  readonly y: PanelAxis;
  readonly curves: readonly StyledCurve[];
  /** Loose points on a square, in place of lines. */
  readonly scatter?: boolean;
}

interface Datum {
  readonly x: number | null;
  readonly y: number | null;
  readonly [field: string]: number | boolean | null;
}

/** Up to this many points, a line shows where they are. */
const FEW_POINTS = 25;
const DASHES = [
  [1, 0],
  [6, 3],
  [2, 2],
  [8, 3, 2, 3],
];

function isLogarithmic({ log, label, categories }: PanelAxis, [least, most]: [number, number]): boolean {
  if (log && !(most > 0))
    throw new InputError(`The axis "${label}" has no value above 0, so it cannot be logarithmic.`);
  return !categories && (log ?? (least > 0 && most > 100 * least));
}

/** Ticks at the decades, and at 2 and 5 between them if there are few. */
function logTicks([least, most]: [number, number]): number[] | undefined {
  const [from, to] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  if (most < 5 * least) {
    // So short an axis is nearly linear.
    const step = 10 ** Math.floor(Math.log10((most - least) / 3));
    const stride = step * ([5, 2].find((factor) => most - least >= 4 * factor * step) ?? 1);
    return Array.from({ length: 12 }, (_, i) => significant((Math.ceil(least / stride) + i) * stride, 12));
  }
  const stride = Math.ceil((to - from) / 10);
  const decades = Array.from({ length: to - from + 1 }, (_, i) => from + i).filter(
    (power) => power % stride === 0,
  );
  return decades.flatMap((power) =>
    (most > 3000 * least ? [1] : most < 30 * least ? [1, 2, 3, 5, 7] : [1, 2, 5]).map((digit) =>
      Number(`${digit}e${power}`),
    ),
  );
}

/** Short numbers, with an exponent only where they need one. */
export const NUMBER_LABEL =
  "format(datum.value, datum.value == 0 || (abs(datum.value) >= 1e-3 && abs(datum.value) < 1e5) ? '.10~g' : '.6~e')";

/** An axis whose values are all the same would have one tick. */
function aroundConstant([least, most]: [number, number]): [number, number] | undefined {
  if (least !== most) return undefined;
  return most === 0 ? [0, 1] : [most - Math.abs(most) / 10, most + Math.abs(most) / 10];
}

function channel(field: 'x' | 'y', axis: PanelAxis, log: boolean, range: [number, number]): Spec {
  const { label, categories } = axis;
  const domain = categories ? [-0.5, categories.length - 0.5] : (axis.domain ?? aroundConstant(range));
  const values = categories
    ? [...categories.keys()]
    : (axis.ticks ?? (log ? logTicks(aroundConstant(range) ?? range) : undefined));
  const nice = field === 'y' && !domain && !log;
  return {
    field,
    type: 'quantitative',
    scale: {
      type: log ? 'log' : 'linear',
      zero: false,
      nice,
      ...(domain ? { domain } : log && field === 'y' && { padding: 8 }),
    },
    axis: {
      title: plainText('An axis label', label),
      labelExpr: categories ? 'categories[datum.value]' : NUMBER_LABEL,
      ...(values ? { values } : { tickCount: 7 }),
      ...(categories && { labelAngle: -30, labelOverlap: false, labelLimit: 300 }),
    },
  };
}

function panelSpec(panel: Panel, colours: Legend, styles: Legend, width: number): Spec {
  const { curves, scatter } = panel;
  const all = (field: 'x' | 'y'): number[] => curves.flatMap((curve) => Array.from(curve[field]));
  const [logX, logY] = (['x', 'y'] as const).map((field) => isLogarithmic(panel[field], extent(all(field))));
  const drawable = (value: number, log: boolean): number | null =>
    Number.isFinite(value) && (!log || value > 0) ? value : null;
  const data = curves.flatMap((curve, id) => {
    const shared = {
      id,
      colour: colours.indexOf(curve.name),
      style: styles.indexOf(curve.style),
      few: curve.x.length <= FEW_POINTS,
      alone: curve.x.length === 1,
    };
    return Array.from(curve.x, (x, i): Datum => {
      const [value, half] = [curve.y[i], curve.spread?.[i] ?? NaN];
      // A logarithmic axis cannot reach 0, so there a ribbon ends a decade below its line.
      const low = logY ? Math.max(value - half, value / 10) : value - half;
      const ribbon = drawable(value, logY) !== null && Number.isFinite(half) && { low, high: value + half };
      return {
        ...shared,
        ...ribbon,
        x: drawable(x, logX),
        y: drawable(curve.y[i], logY),
        doubtful: curve.doubtful?.[i] ?? false,
      };
    }).filter(({ x }) => x !== null);
  });
  if (data.every(({ y }) => y === null))
    throw new InputError(`There is no finite value of "${panel.y.label}" to draw.`);
  const x = channel('x', panel.x, logX, extent(data.map((datum) => datum.x)));
  const y = channel(
    'y',
    panel.y,
    logY,
    extent(data.flatMap(({ y, low = y, high = y }) => [low, high] as (number | null)[])),
  );
  const layer = (mark: Spec, encoding: Spec, keep: (datum: Datum) => unknown = () => true): Spec[] => {
    const values = data.filter(keep);
    return values.length
      ? [{ data: { values }, mark, encoding: { x, y, color: colours.colours, ...encoding } }]
      : [];
  };
  const byCurve = { detail: { field: 'id', type: 'nominal' } };
  const strokeDash = styles.encoding(
    { range: DASHES },
    { symbolStrokeColor: '#333', symbolType: 'stroke', symbolSize: 400 },
  );
  const repeatsColours = styles.names.join() === colours.names.join();
  const shape = {
    ...styles.encoding({ range: ['circle', 'diamond', 'square'] }, { symbolFillColor: '#333' }),
    ...(repeatsColours && { legend: null }),
  };
  const dots = { type: 'point', filled: true, opacity: 0.8 };
  const marks = scatter
    ? [
        ...layer({ ...dots, size: 30 }, { shape }, ({ style }) => style === 0),
        ...layer(
          { ...dots, size: 150, stroke: 'black', strokeWidth: 1 },
          { shape },
          ({ style }) => style !== 0,
        ),
      ]
    : [
        ...layer(
          { type: 'area', opacity: 0.2 },
          { ...byCurve, y: { ...y, field: 'low' }, y2: { field: 'high' } },
          (datum) => 'low' in datum,
        ),
        ...layer(
          { type: 'rule' },
          { y: { ...y, field: 'low' }, y2: { field: 'high' } },
          (datum) => datum.alone && 'low' in datum,
        ),
        ...layer({ type: 'line', strokeWidth: 1.6, strokeJoin: 'round' }, { ...byCurve, strokeDash }),
        ...layer({ type: 'circle', size: 24, opacity: 1 }, {}, ({ few }) => few),
      ];
  const crosses = layer(
    { type: 'point', shape: 'M-1,-1L1,1M-1,1L1,-1', size: 90 },
    { color: { value: 'black' } },
    ({ doubtful }) => doubtful,
  );
  return { width, height: scatter ? width : Math.min(0.68 * width, 300), layer: [...marks, ...crosses] };
}

/** Charts side by side, under one title and with one legend. */
export function renderPanels(
  panels: readonly Panel[],
  title?: string,
  notes?: readonly string[],
): Promise<string> {
  const curves = panels.flatMap((panel) => panel.curves);
  const colours = new Legend(
    'colour',
    curves.map(({ name }) => name),
  );
  const styles = new Legend(
    'style',
    curves.map(({ style }) => style),
  );
  const categories = (panels[0].x.categories ?? []).map((name) => plainText('A name', name));
  const spec = {
    params: [colours.parameter, styles.parameter, { name: 'categories', value: categories }],
    columns: panels.length === 3 ? 3 : 2,
    spacing: 26,
    concat: panels.map((panel) =>
      panelSpec(panel, colours, styles, panels.length === 1 ? 560 : panels.length === 3 ? 280 : 350),
    ),
    resolve: { scale: { color: 'shared', strokeDash: 'shared', shape: 'shared' } },
  };
  return renderSvg(spec, title, notes);
}
