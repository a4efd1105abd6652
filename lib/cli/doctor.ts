import { cpus } from 'node:os';
import type { Command } from 'commander';
import { dda } from '../dda/dda';
import { sphere } from '../geometry/primitives';
import { addonFile } from '../kernels/addon';
import { describeBuild, type NativeBuild } from '../kernels/environment';
import { formatBytes, memoryLimit } from '../kernels/memory';
import { threadCount } from '../kernels/work';
import { packageVersion } from '../version';
import { EXIT } from './exit';
import { printWarnings } from './common/output';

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
  trial: 'trial solve',
};

function machine(): object {
  return {
    version: packageVersion(),
    node: process.versions.node,
    platform: `${process.platform} ${process.arch}`,
    processor: cpus()[0]?.model ?? 'unknown',
    threads: threadCount(),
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

async function run({ json }: { json?: boolean }): Promise<void> {
  const report: Record<string, unknown> = { ...machine() };
  try {
    const build = describeBuild();
    Object.assign(report, build, { warnings: warningsAbout(build) });
    printWarnings(warningsAbout(build));
    report.trial = await trial();
  } finally {
    // What is known is printed even if the addon does not load, which is when it is needed most.
    const lines = Object.entries(LABELS)
      .filter(([key]) => key in report)
      .map(([key, label]) => `${label.padEnd(14)}${report[key]}`);
    console.log(json ? JSON.stringify(report) : lines.join('\n'));
  }
}

export function register(program: Command): void {
  program
    .command('doctor')
    .description('Show the libraries, threads and vector instructions in use, and try a small solve')
    .option('--json', 'print JSON')
    .action(run);
}
