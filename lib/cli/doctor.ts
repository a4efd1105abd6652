import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { dda } from '../dda/dda';
import { WavescatterError } from '../errors';
import { readHdf5 } from '../formats/hdf5/read';
import { writeHdf5 } from '../formats/hdf5/write';
import { sphere } from '../geometry/primitives';
import { addonFile, BINDING_VARIABLES } from '../kernels/addon';
import { describeBuild, type NativeBuild } from '../kernels/environment';
import { formatBytes, memoryLimit } from '../kernels/memory';
import { threadCount } from '../kernels/work';
import { packageVersion } from '../version';
import { EXIT } from './exit';
import { printWarnings } from './common/output';
import { print } from './common/stdout';

/** OpenBLAS falls back to these on a processor that is newer than itself. */
const NARROW_CORES = /^(prescott|core2|penryn|nehalem|barcelona|opteron|katmai|sandybridge|unknown)/i;
/** The trial sphere's lattice is good to about 0.5 %. */
const TRIAL_TOLERANCE = 0.02;

const LABELS: Record<string, string> = {
  version: 'wavescatter',
  node: 'Node.js',
  platform: 'platform',
  processor: 'processor',
  threads: 'threads',
  memory: 'memory',
  addon: 'addon',
  compiler: 'compiler',
  vectorLevel: 'vector level',
  fftw: 'FFTW',
  blas: 'BLAS',
  blasCore: 'BLAS kernels',
  blasThreading: 'BLAS threads',
  mostThreads: 'most threads',
  hdf5: 'HDF5',
  trial: 'trial solve',
};

function machine(): object {
  return {
    version: packageVersion(),
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
    processor: cpus()[0]?.model ?? 'unknown',
    memory: formatBytes(memoryLimit()),
    addon: addonFile(),
  };
}

function warningsAbout({ blasCore, blasThreading, vectorLevel }: NativeBuild): string[] {
  const warnings = [];
  if (blasThreading === 'none') {
    warnings.push('This OpenBLAS has no threads, so dense solves use one core. Install its OpenMP build.');
  }
  if (vectorLevel.startsWith('avx') && NARROW_CORES.test(blasCore)) {
    warnings.push(
      `OpenBLAS runs its slow ${blasCore} kernels on a processor with AVX2. Update it, or set ` +
        `OPENBLAS_CORETYPE=Haswell.`,
    );
  }
  for (const name of BINDING_VARIABLES.filter((variable) =>
    /^(?!false$)./i.test(process.env[variable] ?? ''),
  )) {
    warnings.push(`${name} is ignored, since solves that run side by side would be tied to the same cores.`);
  }
  return warnings;
}

/** A small solve that passes through FFTW, BLAS and the vector kernels, checked against Mie theory. */
async function trial(): Promise<string> {
  const { cExt, mie } = await dda({ particle: sphere(), radius: 0.2, wavelength: 0.55, index: '1.5+0.01i' });
  const error = Math.abs(cExt / mie.cExt - 1);
  if (error < TRIAL_TOLERANCE) return 'passed';
  process.exitCode = EXIT.failed;
  return `FAILED: Cext is ${cExt}, and Mie theory gives ${mie.cExt}`;
}

/** Sweeps and T-matrices need a file to be written and read back. */
async function hdf5Trial(): Promise<string> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'wavescatter-'));
    const path = join(folder, 'trial.h5');
    await writeHdf5(path, { trial: { data: Float64Array.of(Math.PI) } });
    const [value] = await readHdf5(path, (file) => file.numbers('trial').data);
    if (value === Math.PI) return 'passed';
    throw new WavescatterError('IO_FAILED', `${Math.PI} was read back as ${value}.`);
  } catch (error) {
    process.exitCode = EXIT.failed;
    return `FAILED: ${(error as Error).message}`;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

async function run({ json }: { json?: boolean }): Promise<void> {
  const report: Record<string, unknown> = { ...machine(), hdf5: await hdf5Trial() };
  try {
    report.threads = threadCount();
    const build = describeBuild();
    Object.assign(report, build, { warnings: warningsAbout(build) });
    printWarnings(warningsAbout(build));
    report.trial = await trial();
  } finally {
    // What is known is printed even if the addon does not load, which is when it is needed most.
    const lines = Object.entries(LABELS)
      .filter(([key]) => key in report)
      .map(([key, label]) => `${label.padEnd(14)}${report[key]}`);
    await print(`${json ? JSON.stringify(report) : lines.join('\n')}\n`);
  }
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('Show the libraries, threads and vector instructions in use, and try HDF5 and a small solve')
    .option('--json', 'print JSON')
    .action(run);
}
