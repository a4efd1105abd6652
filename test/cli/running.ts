import { type ChildProcess, spawn, spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN } from '../wavescatter';

/** Runs a line of bash in which `ws` is the command, and `$1`, `$2`, … are `words`. */
export function shell(line: string, ...words: string[]): SpawnSyncReturns<string> {
  const script = `ws() { "$NODE" "$BIN" "$@"; }; set -o pipefail; ${line}`;
  const env = { ...process.env, NODE: process.execPath, BIN };
  return spawnSync('bash', ['-c', script, 'bash', ...words], { encoding: 'utf8', env });
}

const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

/** Starts the command with its output in a file, and sends it `signal` once `isDue`. Gives how it ended. */
export async function stopped(
  words: readonly string[],
  { output, signal, isDue }: { output: string; signal: NodeJS.Signals; isDue: () => boolean },
): Promise<number | string> {
  const descriptor = openSync(output, 'w');
  const child = spawn(process.execPath, [BIN, ...words], { stdio: ['ignore', descriptor, 'ignore'] });
  closeSync(descriptor);
  const ended = once(child, 'exit');
  while (isRunning(child) && !isDue()) await sleep(5);
  child.kill(signal);
  const [status, killer] = await ended;
  return killer ?? status;
}
