import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { join } from 'node:path';

export const BIN = join(__dirname, '../bin/wavescatter.js');

/** Runs the built command to its end. */
export function wavescatter(...words: string[]): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [BIN, ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: process.env,
  });
}
