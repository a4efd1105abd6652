import { totalmem } from 'node:os';
import { TooLargeError } from '../errors';
import { significant } from '../math/numbers';
import { leastPositive, systemLimits } from './limits';

/** What Slurm grants on this node, whether it was asked for by node or by CPU. Slurm counts in MiB. */
function slurmGrant(): number {
  const { SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE, SLURM_CPUS_PER_TASK } = process.env;
  const byCpu = Number(SLURM_MEM_PER_CPU) * (Number(SLURM_CPUS_ON_NODE) || Number(SLURM_CPUS_PER_TASK) || 1);
  return leastPositive([Number(SLURM_MEM_PER_NODE), byCpu]) * 2 ** 20;
}

/** Asking costs a read of /proc, and a spectrum is planned thousands of times. */
let installed: number | undefined;

/** Bytes that this process may use: the least that the machine, control groups, ulimit and Slurm allow. */
export function memoryLimit(): number {
  const stated = Number(process.env.WAVESCATTER_MEMORY_MB) * 1e6;
  return stated > 0 ? stated : Math.min((installed ??= totalmem()), systemLimits().bytes, slurmGrant());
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
