import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { OWN_FILES } from './own-files';
import { outputOf, ROOT, scratchProject } from './project';
import { contentOf, isShownOutput } from './shown';

const MANUAL = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);
const PAGES = ['README.md', 'CONTRIBUTING.md', ...MANUAL].filter((page) => page.endsWith('.md'));

const project = scratchProject();
const textOf = (page: string): string => readFileSync(join(ROOT, page), 'utf8');

/**
 * A page's blocks run in order, in a folder of its own. Each block of script is a whole program, and a block of text
 * is what the last program or command printed.
 */
const pages = PAGES.map((page) => {
  const text = textOf(page);
  const folder = join(project, page.replace(/\W/g, '-'));
  const blocks = Array.from(text.matchAll(/^```(\w+)\n([^]*?)^```/gm), ({ 1: language, 2: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    // A job names its file in an opening comment.
    const name = { ts: `${line}.mts`, js: `${line}.mjs`, yaml: /^# (\S+)/.exec(code)?.[1] }[language];
    return { language, code, line, file: name && join(folder, name) };
  });
  return { page, folder, blocks };
});

/** Lines that install or build are left to the system tests. Nothing is submitted to a cluster. */
const commandsIn = (code: string): string[] =>
  (code.replaceAll('\\\n', ' ').match(/(?<=^(npx )?)wavescatter .*/gm) ?? []).map((command) =>
    command.replace('--slurm', '--print-script'),
  );

beforeAll(() => {
  for (const { folder, blocks } of pages) {
    mkdirSync(folder);
    for (const { file, code } of blocks) if (file) writeFileSync(file, code);
  }
  writeFileSync(join(project, 'node_modules/.bin/scontrol'), '#!/bin/sh\n', { mode: 0o755 });
  const typed = pages.flatMap(({ blocks }) =>
    blocks.flatMap(({ file }) => (file?.endsWith('.mts') ? file : [])),
  );
  const strict = ['--strict', '--module', 'node16', '--target', 'es2022', '--skipLibCheck'];
  const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  outputOf(project, process.execPath, require.resolve('typescript/bin/tsc'), ...strict, ...types, ...typed);
});

for (const { page, folder, blocks } of pages) {
  let printed = '';
  const run = (command: string) =>
    (printed = outputOf(project, 'sh', '-c', `cd "$0" && TASK=1 && ${command}`, folder));

  describe(page, () => {
    for (const { language, code, line, file } of blocks) {
      if (['ts', 'js'].includes(language))
        test(`the program at line ${line}`, () => void run(`node ${line}.mjs`));
      else if (language === 'text')
        test(`the output at line ${line}`, () =>
          expect(isShownOutput(code, printed) ? code : printed).toBe(code));
      else if (language !== 'sh')
        test(`the block at line ${line} is a file`, () => expect(file).toBeDefined());
      for (const command of commandsIn(code)) {
        test(command, async () => {
          const inputs = command.replace(/--out \S+/, '').split(' ');
          for (const name of inputs.filter((word) => Object.hasOwn(OWN_FILES, word))) {
            if (!existsSync(join(folder, name))) await OWN_FILES[name](join(folder, name));
          }
          run(command);
        });
      }
    }

    const pictures = textOf(page).match(/(?<=!\[.*\]\()[\w-]+\.svg(?=\))/g) ?? [];
    for (const name of pictures.filter((each) => blocks.some(({ code }) => code.includes(` ${each}`)))) {
      test(`${name} is the picture that the page draws`, () => {
        const [shown, drawn] = [
          textOf(join(dirname(page), name)),
          readFileSync(join(folder, name), 'utf8'),
        ].map(contentOf);
        expect(drawn.curves.length).toBeGreaterThan(0);
        expect(shown).toEqual({ ...drawn, curves: drawn.curves.map((pixel) => expect.closeTo(pixel, -1)) });
      });
    }

    test('its links lead somewhere', () => {
      const anchorOf = (heading: string) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .trim()
          .replaceAll(' ', '-');
      const broken = Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)).filter(
        ([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          if (!existsSync(join(ROOT, target))) return true;
          return (
            anchor &&
            !textOf(target)
              .match(/^#+ .*/gm)
              ?.map(anchorOf)
              .includes(anchor)
          );
        },
      );
      expect(broken.map(([link]) => link)).toEqual([]);
    });
  });
}
