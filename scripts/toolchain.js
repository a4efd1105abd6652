// The one statement of how native/ is compiled. CMakeLists.txt and binding.gyp both read it:
//   node scripts/toolchain.js sources|compile|link
const { isAbsolute } = require('node:path');
const { output } = require('./commands');
const { filesUnder } = require('./stamps');

const isMac = process.platform === 'darwin';
const words = (text) => (text ?? '').split(/\s+/).filter(Boolean);
const compiler = () => words(process.env.CXX || 'c++');

/** Flags for a library outside the compiler's own paths: Homebrew's kegs, or a cluster's modules. */
function location(formula, pkgConfigName) {
  const keg = isMac ? output(['brew', '--prefix', formula]) : undefined;
  const ask = (part) => (pkgConfigName ? words(output(['pkg-config', part, pkgConfigName])) : []);
  const folders = keg ? [`${keg}/lib`] : ask('--libs-only-L').map((flag) => flag.slice(2));
  return {
    compile: keg ? [`-I${keg}/include`] : ask('--cflags-only-I'),
    // Debian switches between its OpenBLAS builds by links in /usr/lib, which a stored path would bypass.
    link: folders
      .filter((folder) => !folder.startsWith('/usr/lib'))
      .flatMap((folder) => [`-L${folder}`, `-Wl,-rpath,${folder}`]),
  };
}

function library({ compile, link }, compileFlags, linkFlags) {
  return { compile: [...compile, ...compileFlags], link: [...link, ...linkFlags] };
}

/** Fedora's plain libopenblas has no threads; its OpenMP build has a name of its own. */
function openblasName() {
  const found = output([...compiler(), '-print-file-name=libopenblaso.so']);
  return found && isAbsolute(found) ? 'openblaso' : 'openblas';
}

const LIBRARIES = {
  fftw: () => library(location('fftw', 'fftw3'), [], ['-lfftw3']),
  openblas: () => library(location('openblas', 'openblas'), [], [`-l${openblasName()}`]),
  openmp: () =>
    isMac
      ? library(location('libomp'), ['-Xpreprocessor', '-fopenmp'], ['-lomp'])
      : { compile: ['-fopenmp'], link: ['-fopenmp'] },
};

const libraryFlags = (stage) => Object.values(LIBRARIES).flatMap((flags) => flags()[stage]);

const SETTINGS = {
  sources: () => filesUnder('native', /\.cpp$/),
  // No -march: the kernels choose their vector instructions at run time.
  compile: () => [
    ...words('-O3 -ffp-contract=fast -fno-math-errno -fvisibility=hidden -Wall -Wextra -Wno-psabi'),
    ...words('-DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'),
    ...libraryFlags('compile'),
  ],
  // OpenMP's idle threads outlive a worker thread that loaded the addon, so it must never be unloaded.
  link: () => [...(isMac ? [] : ['-Wl,-z,nodelete']), ...libraryFlags('link')],
};

if (require.main === module) console.log(SETTINGS[process.argv[2]]().join(' '));

module.exports = { LIBRARIES, SETTINGS, compiler, words };
