// Builds the addon in other ways than the usual one, and runs the native tests on each build.
//   node scripts/variants.js [gyp] [clang] [sanitizers]
const { cpSync, rmSync } = require('node:fs');
const { join, relative } = require('node:path');
const { ROOT, SetupError, main, output, run, say } = require('./commands');
const { ADDON } = require('./native');
const { compiler } = require('./toolchain');

const KERNEL_TESTS = ['test/kernels/', 'test/geometry/', 'test/dipoles/', 'test/dda/'];
const SANITIZE = '-fsanitize=address,undefined -fno-sanitize-recover=all';
const runtime = (name) => output([...compiler(), `-print-file-name=${name}`]);

const VARIANTS = {
  gyp: () => ({ build: { WAVESCATTER_BUILDER: 'gyp' } }),
  clang: () => ({ build: { CXX: 'clang++' } }),
  sanitizers: () => ({
    build: { CXXFLAGS: `${SANITIZE} -g1 -fno-omit-frame-pointer`, LDFLAGS: SANITIZE },
    test: {
      // Node is not instrumented, so the runtime has to be loaded ahead of it.
      LD_PRELOAD: `${runtime('libasan.so')} ${runtime('libstdc++.so')}`,
      // Node frees little at exit. The system tests watch for growth instead.
      ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1',
      UBSAN_OPTIONS: 'print_stacktrace=1',
    },
  }),
};

function check(name) {
  const { build, test } = VARIANTS[name]();
  // node-gyp builds nowhere but beside its sources, so each variant gets a copy of them.
  const copy = join(ROOT, 'build', 'variants', name);
  rmSync(copy, { recursive: true, force: true });
  for (const part of ['bin', 'native', 'scripts', 'CMakeLists.txt', 'binding.gyp', 'package.json']) {
    cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  }
  say(`variant ${name}`);
  run([process.execPath, join(copy, 'scripts/install.js')], { env: { ...process.env, ...build } });
  const jest = [process.execPath, '--experimental-vm-modules', require.resolve('jest/bin/jest')];
  run([...jest, '--runInBand', '--testTimeout=900000', ...KERNEL_TESTS], {
    env: { ...process.env, ...test, WAVESCATTER_ADDON: join(copy, relative(ROOT, ADDON)) },
  });
}

main(() => {
  const known = Object.keys(VARIANTS);
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : known) {
    if (!known.includes(name)) throw new SetupError(`the variants are ${known.join(', ')}.`);
    check(name);
  }
});
