// What the project needs from the operating system, how to tell that it is there, and how to get it.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { SetupError, isInstalled, output, say, succeeds } = require('./commands');
const { LIBRARIES, compiler, words } = require('./toolchain');

/** Compiles a program, and passes its path to `use`. Undefined if it does not link. */
function withProbe(use, source, { compile, link } = { compile: [], link: [] }, command = compiler()) {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-'));
  const flags = [...words(process.env.CXXFLAGS), ...compile, '-o', join(folder, 'probe'), '-x', 'c++', '-'];
  try {
    const line = [...command, '-std=c++17', ...flags, ...words(process.env.LDFLAGS), ...link];
    return output(line, { input: source }) === undefined ? undefined : use(join(folder, 'probe'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const links = (...probe) => withProbe(() => true, ...probe) ?? false;
const printedBy = (...probe) => withProbe((path) => output([path]), ...probe);

function hasCmake() {
  const [, major, minor] = /(\d+)\.(\d+)/.exec(output(['cmake', '--version']) ?? '') ?? [];
  return Number(major) > 3 || (Number(major) === 3 && Number(minor) >= 15);
}

const OPENMP_PROBE = '#include <omp.h>\nint main() { return omp_get_max_threads(); }';
const BLAS_PROBE =
  '#include <cstdio>\nextern "C" char* openblas_get_config();\nint main() { std::puts(openblas_get_config()); }';
const program = (name, packages) => ({ name, present: () => isInstalled(name), ...packages });

const NEEDS = {
  build: [
    {
      name: 'a C++17 compiler',
      present: () => links('#include <optional>\nint main() { return *std::optional(0); }'),
      apt: 'g++',
      dnf: 'gcc-c++',
    },
    program('make', { apt: 'make', dnf: 'make' }),
    {
      name: 'CMake (or Python 3, for node-gyp)',
      present: () => hasCmake() || isInstalled('python3'),
      apt: 'cmake',
      dnf: 'cmake',
      brew: 'cmake',
    },
    {
      name: 'FFTW 3',
      present: () => links('#include <fftw3.h>\nint main() { fftw_cleanup(); }', LIBRARIES.fftw()),
      apt: 'libfftw3-dev',
      dnf: 'fftw-devel',
      brew: 'fftw',
    },
    {
      name: 'OpenBLAS',
      present: () => links('extern "C" void zgetrf_();\nint main() { zgetrf_(); }', LIBRARIES.openblas()),
      apt: 'libopenblas-openmp-dev',
      dnf: 'openblas-devel',
      brew: 'openblas',
    },
    {
      name: 'OpenBLAS with 32-bit integers (the one found has 64-bit integers: USE64BITINT, or ILP64)',
      present: () => !printedBy(BLAS_PROBE, LIBRARIES.openblas())?.includes('USE64BITINT'),
      apt: 'libopenblas-openmp-dev',
      dnf: 'openblas-devel',
      brew: 'openblas',
    },
    {
      name: 'OpenMP',
      present: () => links(OPENMP_PROBE, LIBRARIES.openmp()),
      // GCC brings its own.
      ...(/clang/.test(process.env.CXX ?? '')
        ? { apt: 'libomp-dev', dnf: 'libomp-devel' }
        : { apt: 'g++', dnf: 'gcc-c++' }),
      brew: 'libomp',
    },
  ],
  lint: [
    program('clang-format', { apt: 'clang-format', dnf: 'clang-tools-extra', brew: 'clang-format' }),
    program('clang-tidy', { apt: 'clang-tidy', dnf: 'clang-tools-extra', brew: 'llvm' }),
    {
      name: 'Clang with OpenMP',
      present: () => links(OPENMP_PROBE, LIBRARIES.openmp(), ['clang++']),
      apt: 'clang libomp-dev',
      dnf: 'clang libomp-devel',
      brew: 'libomp',
    },
  ],
  variants: [
    { name: 'CMake', present: hasCmake, apt: 'cmake', dnf: 'cmake', brew: 'cmake' },
    program('python3', { apt: 'python3', dnf: 'python3', brew: 'python' }),
  ],
  system: [
    program('git', { apt: 'git', dnf: 'git', brew: 'git' }),
    program('chromium', { apt: 'chromium', dnf: 'chromium' }),
    {
      name: 'h5py',
      present: () => output(['/usr/bin/python3', '-c', 'import h5py']) !== undefined,
      apt: 'python3-h5py',
      dnf: 'python3-h5py',
    },
    {
      name: 'Slurm',
      present: () => ['sbatch', '/usr/sbin/slurmctld', '/usr/sbin/slurmd', 'munge'].every(isInstalled),
      apt: 'slurmctld slurmd slurm-client munge',
      dnf: 'slurm slurm-slurmctld slurm-slurmd munge',
    },
  ],
};

const MANAGERS = [
  {
    key: 'apt',
    refresh: ['apt-get', 'update', '-qq'],
    install: ['apt-get', 'install', '-y', '--no-install-recommends'],
  },
  { key: 'dnf', install: ['dnf', 'install', '-y'] },
  { key: 'brew', install: ['brew', 'install'] },
];

const missing = (group) => NEEDS[group].filter((need) => !need.present());
const names = (needs) => needs.map((need) => need.name).join(', ');

/** The commands that would install `needs`, if this machine's package manager has any of them. */
function plan(needs) {
  const manager = MANAGERS.find(({ install }) => isInstalled(install[0]));
  const packages = [...new Set(needs.flatMap((need) => words(need[manager?.key])))];
  if (packages.length === 0) return undefined;
  const sudo = manager.key === 'brew' || process.getuid() === 0 ? [] : ['sudo'];
  return {
    refresh: manager.refresh && [...sudo, ...manager.refresh],
    install: [...sudo, ...manager.install, ...packages],
  };
}

function missingError(needs) {
  const commands = Object.values(plan(needs) ?? {}).filter(Boolean);
  const byHand =
    process.platform === 'darwin'
      ? 'Run xcode-select --install and install Homebrew, then try again.'
      : 'Install them with their development files, or load their modules, then try again.';
  const cure = `Run this, then try again:\n  ${commands.map((command) => command.join(' ')).join(' && ')}`;
  return new SetupError(`missing: ${names(needs)}. ${commands.length > 0 ? cure : byHand}`);
}

/** Stops with the command that installs whatever `group` lacks. */
function requirePackages(group) {
  const needs = missing(group);
  if (needs.length > 0) throw missingError(needs);
}

/** Installs whatever `group` lacks. */
function installPackages(group) {
  const needs = missing(group);
  if (needs.length === 0) return;
  const commands = plan(needs);
  if (!commands) throw missingError(needs);
  say(`installing ${names(needs)}:\n  ${commands.install.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the refresh, yet the others may well have what is needed.
  if (commands.refresh) succeeds(commands.refresh, { env });
  succeeds(commands.install, { env });
  requirePackages(group);
}

module.exports = { hasCmake, installPackages, requirePackages };
