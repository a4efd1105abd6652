// Joins modules into single files: the command, so that it starts quickly, and the parts of three.js, Vega,
// zod and h5wasm that we use, so that users need not install the rest.
const { createHash } = require('node:crypto');
const { readFileSync, readdirSync, writeFileSync } = require('node:fs');
const { dirname, join, relative } = require('node:path');
const { runInNewContext } = require('node:vm');
const { ROOT } = require('./commands');

const DIST = join(ROOT, 'dist');
const [COMMAND, VIEWER, VEGA] = ['dist/command.js', 'dist/plot/viewer-page.js', 'dist/plot/vega.js'];
const [ZOD, HDF5] = ['dist/sweep/zod.js', 'dist/h5wasm.mjs'];
const WASM = 'h5wasm.wasm';
const LICENSES = 'dist/licenses.txt';

/** Modules of Node.js that take milliseconds to load, and that most runs import but never call. */
const SELDOM_USED = /^node:(child_process|crypto|v8)$/;

/** Each module keeps its own folder, and packages other than commander are loaded only when they are needed. */
const asInDist = {
  name: 'as-in-dist',
  setup(build) {
    build.onResolve({ filter: /\/vega(\.js)?$/ }, () => ({ path: './plot/vega.js', external: true }));
    build.onResolve({ filter: /^\.\/zod$/ }, () => ({ path: './sweep/zod.js', external: true }));
    build.onResolve({ filter: SELDOM_USED }, ({ path, namespace }) =>
      namespace === 'lazy' ? { external: true } : { path, namespace: 'lazy' },
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require('${path}')[name] });`,
    }));
    build.onResolve({ filter: /^[^./]/ }, ({ path }) =>
      path === 'commander' ? undefined : { external: true },
    );
    build.onLoad({ filter: /\/dist\/.*\.js$/ }, ({ path }) => {
      if (!path.startsWith(DIST)) return undefined;
      const folder = `require('node:path').join(distFolder, ${JSON.stringify(relative(DIST, dirname(path)))})`;
      const source = readFileSync(path, 'utf8');
      return {
        contents: source
          .replace(/\b__dirname\b/g, folder)
          .replace(/\bimport\((?=['"][^.])/g, 'importPackage('),
      };
    });
  },
};

/** h5wasm holds its WebAssembly as 4 MB of source text, which Node.js would parse and decode at every start. */
const wasmApart = {
  name: 'wasm-apart',
  setup(build) {
    build.onLoad({ filter: /\/hdf5_util\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const [start, end] = ['function findWasmBinary(', 'function getBinarySync('].map((mark) =>
        source.indexOf(mark),
      );
      const decoder = /function binaryDecode\(.*?return o}/.exec(source)?.[0];
      if (start < 0 || end < start || !decoder)
        throw new Error(`${path} no longer holds its WebAssembly as expected.`);
      writeFileSync(
        join(DIST, WASM),
        runInNewContext(`${decoder}${source.slice(start, end)}findWasmBinary()`),
      );
      const reader = `const findWasmBinary = () => fs.readFileSync(new URL('${WASM}', import.meta.url));`;
      return { contents: source.slice(0, start) + reader + source.slice(end) };
    });
  },
};

const SETTINGS = {
  [COMMAND]: {
    stdin: {
      contents: `module.exports = { ...require('./cli/relaunch.js'), ...require('./cli/main.js') };`,
      resolveDir: DIST,
    },
    platform: 'node',
    minifyWhitespace: true,
    supported: { 'dynamic-import': false },
    plugins: [asInDist],
    // bin/command.js supplies these.
    banner: { js: '(function (module, require, distFolder, importPackage) {' },
    footer: { js: '})' },
  },
  [VIEWER]: { entryPoints: ['dist/plot/page/main.mjs'], format: 'esm', minify: true },
  // Vega's build for browsers needs no canvas package, and draws the same SVG.
  [VEGA]: {
    entryPoints: ['lib/plot/vega.ts'],
    platform: 'browser',
    format: 'cjs',
    minify: true,
    // Node's import() finds the names of a CommonJS module by reading its text.
    footer: { js: '0 && (module.exports = { paletteOf, svgOf });' },
  },
  [ZOD]: { entryPoints: ['lib/sweep/zod.ts'], platform: 'node', format: 'cjs', minify: true },
  // package.json names this #h5wasm. The package holds two more copies of the library, for browsers.
  [HDF5]: {
    stdin: { contents: `export * from 'h5wasm/node';`, resolveDir: ROOT },
    platform: 'node',
    format: 'esm',
    plugins: [wasmApart],
  },
};

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
  const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version}\n\n${file ? readFileSync(join(ROOT, folder, file), 'utf8') : license}`;
}

/** esbuild leaves other letters in regular expressions. Without them, bin/command.js need not decode its text. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

async function writeBundle([file, settings]) {
  const { outputFiles, metafile } = await require('esbuild').build({
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    metafile: true,
    target: 'es2022',
    logLevel: 'error',
    ...settings,
  });
  const text = file === COMMAND ? inAscii(outputFiles[0].text) : outputFiles[0].text;
  const folders = Object.keys(metafile.inputs).map(
    (path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0],
  );
  const licences = [...new Set(folders.filter(Boolean))].map(licenceOf);
  // The viewer travels alone, inside each page.
  const notice = file === VIEWER ? `/*\n${licences.join('\n')}*/\n` : '';
  writeFileSync(join(ROOT, file), `// ${createHash('sha256').update(text).digest('hex')}\n${notice}${text}`);
  return licences;
}

async function writeBundles() {
  const licences = await Promise.all(Object.entries(SETTINGS).map(writeBundle));
  const heading = 'The bundles in this folder hold code from the following packages.';
  writeFileSync(join(ROOT, LICENSES), [heading, ...licences.flat()].join('\n\n----\n\n'));
}

module.exports = { BUNDLES: [...Object.keys(SETTINGS), `dist/${WASM}`], writeBundles };
