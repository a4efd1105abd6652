// Runs the programs that the user has built elsewhere. Each runner returns undefined if its peer is absent.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beside, newFolder, THREADS, timed } from './process.mjs';

export const absentPeers = () =>
  ['ADDA', 'ADDA_MPI', 'CORAL', 'BLOCK_DDA', 'OPTOOL', 'RELEASE'].filter((name) => !process.env[name]);

export const peer = (name) => (process.env[name] ? resolve(process.env[name]) : undefined);

function readCrossSections(folder, suffix) {
  const path = join(folder, 'out', `CrossSec${suffix}`);
  if (!existsSync(path)) return undefined;
  const text = readFileSync(path, 'utf8');
  const [cExt, cAbs] = ['Cext', 'Cabs'].map((key) =>
    Number(new RegExp(`${key}\\s*=\\s*(\\S+)`).exec(text)[1]),
  );
  return { cExt, cAbs };
}

/** Romberg's rule at a fixed level in β and γ. */
function averagingRule(level) {
  const axis = (name, max, periodic) =>
    `${name}:\nmin=0\nmax=${max}\nJmin=${level}\nJmax=${level}\neps=0\nequiv=${periodic}\nperiodic=${periodic}\n`;
  return axis('alpha', 360, true) + axis('beta', 180, false) + axis('gamma', 360, true);
}

/**
 * Filtered coupled dipoles to a residual of 10^−digits, cross sections only. `shape` is a file or the words of
 * one of ADDA's own shapes, and `index` is like 1.5+0.01i.
 */
export async function adda(
  { shape, radius, wavelength, index },
  { mpi, rombergLevel, digits = 5, more = [] } = {},
) {
  const program = peer(mpi ? 'ADDA_MPI' : 'ADDA');
  if (!program) return undefined;
  const cwd = newFolder();
  const [n, k = '0'] = index.replace('i', '').split('+');
  const words = [
    '-shape',
    ...(Array.isArray(shape) ? shape : ['read', shape]),
    '-eq_rad',
    radius,
    '-lambda',
    wavelength,
    '-m',
    n,
    k,
  ].map(String);
  words.push(...`-pol fcd -int fcd -eps ${digits} -scat_matr none -dir out`.split(' '), ...more);
  if (rombergLevel) {
    writeFileSync(join(cwd, 'rule.dat'), averagingRule(rombergLevel));
    words.push('-orient', 'avg', 'rule.dat');
  }
  const asRoot = process.getuid() === 0 && {
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  };
  const launcher = mpi ? ['mpirun', '-np', String(THREADS)] : [];
  const { seconds } = await timed([...launcher, program, ...words], { cwd, env: { ...asRoot } });
  const [x, y, average] = ['-X', '-Y', ''].map((suffix) => readCrossSections(cwd, suffix));
  return { seconds, x, y, average };
}

/** `dda` of an earlier version of wavescatter. */
export async function release(words) {
  if (!peer('RELEASE')) return undefined;
  const command = [process.execPath, join(peer('RELEASE'), 'bin/wavescatter.js'), 'dda', ...words, '--json'];
  const { seconds, stdout } = await timed(command, { env: { OMP_NUM_THREADS: String(THREADS) } });
  return { seconds, results: JSON.parse(stdout).results };
}

/** Circular light in each orientation (degrees), to a residual of 1e-5. */
export async function blockDda(job, orientations) {
  if (!peer('BLOCK_DDA')) return undefined;
  const cwd = newFolder();
  writeFileSync(join(cwd, 'job.json'), JSON.stringify({ ...job, orientations }));
  const env = {
    PYTHONPATH: peer('BLOCK_DDA'),
    DDA_FFT_WORKERS: String(THREADS),
    OMP_NUM_THREADS: String(THREADS),
  };
  const { seconds } = await timed([process.env.BLOCK_DDA_PYTHON ?? 'python3', beside('block_dda.py')], {
    cwd,
    env,
  });
  return { seconds, ...JSON.parse(readFileSync(join(cwd, 'answers.json'), 'utf8')) };
}
