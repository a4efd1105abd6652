import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outputOf, ROOT, scratchProject } from './project';

/** Pages whose code needs no file of the reader's. Each block of script on them is a whole program. */
const PAGES = ['README.md', 'docs/dda.md', 'docs/t-matrix.md', 'docs/point-dipoles.md'];

const project = scratchProject();

const blocks = PAGES.flatMap((page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return Array.from(text.matchAll(/^```(\w+)\n([^]*?)^```/gm), ({ 1: language, 2: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    language,
    code,
  }));
});

const programs = blocks
  .filter(({ language }) => ['ts', 'typescript', 'js', 'javascript'].includes(language))
  .map((block) => ({
    ...block,
    name: block.place.replace(/\W/g, '-'),
    typed: block.language.startsWith('t'),
  }));

const commands = blocks
  .filter(({ language }) => ['sh', 'bash', 'shell', 'console'].includes(language))
  .flatMap(({ code }) => code.replaceAll('\\\n', ' ').match(/(?<=^(\$ )?(npx )?)wavescatter .*/gm) ?? []);

beforeAll(() => {
  const files = programs.map(({ name, typed, code }) => {
    const file = name + (typed ? '.mts' : /\brequire\(/.test(code) ? '.cjs' : '.mjs');
    writeFileSync(join(project, file), code);
    return file;
  });
  const strict = ['--strict', '--module', 'node16', '--target', 'es2022', '--skipLibCheck'];
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  const tsc = require.resolve('typescript/bin/tsc');
  outputOf(
    project,
    process.execPath,
    tsc,
    ...strict,
    ...types,
    ...files.filter((file) => file.endsWith('.mts')),
  );
});

for (const { place, name } of programs) {
  test(`the program at ${place} runs`, () => {
    const file = [`${name}.cjs`, `${name}.mjs`].find((candidate) => existsSync(join(project, candidate)));
    outputOf(project, process.execPath, String(file));
  });
}

for (const command of commands) test(command, () => void outputOf(project, 'sh', '-c', command));
