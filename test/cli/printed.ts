import { wavescatter } from '../wavescatter';

/** What a command prints, which must succeed. The `paths` follow its words. */
export function printed(words: string, ...paths: string[]): string {
  const { status, stdout, stderr } = wavescatter(...words.split(' '), ...paths);
  if (status !== 0) throw new Error(`${words} ended with ${status}: ${stderr}`);
  return stdout;
}

/** The rows of a CSV that quotes nothing, by the names of their columns. */
export function recordsIn(csv: string): Record<string, number>[] {
  const [names, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(row.map((value, at) => [names[at], Number(value)])));
}

export const textsIn = (svg: string): string[] => [...svg.matchAll(/>([^<>]+)</g)].map(([, text]) => text);
