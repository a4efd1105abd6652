import { totalmem } from 'node:os';
import { TooLargeError } from '../errors';
import { significant } from '../math/numbers';

/** Bytes that this process may use: the least of the machine's, its container's and its Slurm job's. */
export function memoryLimit(): number {
  const { SLURM_MEM_PER_NODE, WAVESCATTER_MEMORY_MB } = process.env;
  const stated = Number(WAVESCATTER_MEMORY_MB) * 1e6;
  if (stated > 0) return stated;
  const limits = [totalmem(), process.constrainedMemory() ?? 0, Number(SLURM_MEM_PER_NODE) * 2 ** 20];
  return Math.min(...limits.filter((bytes) => bytes > 0));
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(bytes) / 3)));
  return `${significant(bytes / 1000 ** power, 3)} ${units[power]}`;
}

/** Refuses `what` before it allocates; `cure` says how to make it smaller. */
export function requireMemory(bytes: number, what: string, cure: string): void {
  const limit = memoryLimit();
  if (bytes <= limit) return;
  throw new TooLargeError(
    `${what} needs about ${formatBytes(bytes)} of memory, and ${formatBytes(limit)} is available. ${cure}`,
  );
}
