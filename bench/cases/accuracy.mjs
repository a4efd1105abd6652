// Error against time on spheres, where Mie theory is exact. The plot goes to the file that BENCH_PLOT names.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mie } from '../../dist/index.js';
import { renderSvg } from '../../dist/plot/render.js';
import { adda } from '../support/peers.mjs';
import { dda } from '../support/process.mjs';
import { percent, seconds } from '../support/rows.mjs';

export const name = 'accuracy';

const GOAL = 0.01;
const GRIDS = [16, 24, 32, 48, 64, 96, 128, 192, 256];
/** ADDA gets no finer lattice after one that took so long. */
const PATIENCE_SECONDS = 20;
const RESOLUTIONS = [undefined, 24, 34, 48];

/** Gold is in water, which is written here as a relative index and a shorter wavelength. */
const SPHERES = {
  soot: { radius: 0.02, wavelength: 0.55, index: '1.95+0.79i' },
  silicon: { radius: 0.075, wavelength: 0.6, index: '3.94+0.02i' },
  gold: { radius: 0.04, wavelength: 0.4959, index: '0.1053+2.78i' },
};

async function pointsOf(job) {
  const exact = mie(job);
  const point = (program, run, found) => ({
    program,
    seconds: run.seconds,
    error: Math.max(...['cExt', 'cAbs'].map((key) => Math.abs(found[key] / exact[key] - 1))),
  });
  const points = [];
  for (const resolution of RESOLUTIONS) {
    const run = await dda({ ...job, shape: 'sphere' }, resolution ? ['--resolution', resolution] : []);
    points.push(point('wavescatter', run, run.results[0]));
  }
  for (const grid of GRIDS) {
    // A residual of 1e-3 is far below the staircase's error, and saves ADDA time.
    const run = await adda({ ...job, shape: ['sphere', '-grid', grid] }, { mpi: true, digits: 3 });
    if (run) points.push({ ...point('ADDA', run, run.y), grid });
    if (!run || run.seconds > PATIENCE_SECONDS || points.at(-1).error <= GOAL) break;
  }
  return points;
}

function rowOf(material, points) {
  const [ours, theirs] = ['wavescatter', 'ADDA'].map((program) => {
    const own = points.filter((point) => point.program === program);
    return own.find(({ error }) => error <= GOAL) ?? own.at(-1);
  });
  const reached = (point) => `${percent(point.error)} in ${seconds(point)}`;
  const row = { name: `${material}: time to 1%`, target: '100× sooner' };
  if (!theirs) return { ...row, measured: `${reached(ours)}; the peer is absent` };
  const ratio = theirs.seconds / ours.seconds;
  return {
    ...row,
    measured: `${reached(ours)}; ADDA ${reached(theirs)} at ${theirs.grid} cells across, ${ratio.toPrecision(3)}× as long`,
    met: ours.error <= GOAL && (ratio >= 100 || (theirs.error > GOAL ? undefined : false)),
  };
}

function plot(values) {
  const axis = (field, title) => ({
    field,
    title,
    type: 'quantitative',
    scale: { type: 'log' },
    axis: { format: '~g', values: [0.001, 0.01, 0.1, 1, 10, 100, 1000] },
  });
  return renderSvg(
    {
      data: { values: values.map((point) => ({ ...point, error: 100 * point.error })) },
      mark: { type: 'line', point: true },
      spacing: 30,
      width: 220,
      height: 220,
      encoding: {
        column: { field: 'material', type: 'nominal', title: null, sort: Object.keys(SPHERES) },
        x: axis('seconds', 'Time (s)'),
        y: axis('error', 'Larger error of cExt and cAbs (%)'),
        color: { field: 'program', type: 'nominal', title: null, sort: ['wavescatter', 'ADDA'] },
      },
    },
    'Error against time, for three spheres',
  );
}

export async function run() {
  const [rows, all] = [[], []];
  for (const [material, job] of Object.entries(SPHERES)) {
    const points = await pointsOf(job);
    rows.push(rowOf(material, points));
    all.push(...points.map((point) => ({ ...point, material })));
  }
  const path = process.env.BENCH_PLOT ?? join(tmpdir(), 'wavescatter-accuracy.svg');
  writeFileSync(path, await plot(all));
  return [...rows, { name: 'the plot', measured: path }];
}
