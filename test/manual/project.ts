import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export const ROOT = join(__dirname, '../..');

/** A user's empty project with this checkout linked in as its dependency, removed after the file's tests. */
export function scratchProject(): string {
  const folder = mkdtempSync(join(tmpdir(), 'wavescatter-manual-'));
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/wavescatter'));
  symlinkSync(join(ROOT, 'bin/wavescatter.js'), join(folder, 'node_modules/.bin/wavescatter'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** What a command prints in such a project. It must succeed, and print no number that failed to be one. */
export function outputOf(project: string, command: string, ...words: string[]): string {
  const PATH = join(project, 'node_modules/.bin') + delimiter + process.env.PATH;
  const options = {
    cwd: project,
    env: { ...process.env, PATH },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  } as const;
  const { status, stdout, stderr } = spawnSync(command, words, options);
  if (status !== 0)
    throw new Error(`${[command, ...words].join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  expect(stdout).not.toMatch(/\b(NaN|undefined)\b|\[object Object\]/);
  return stdout;
}
