// What the system lets this process use, beyond what Node.js reports: control groups and ulimit.

import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

/** Empty where the system has no such file. */
function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}

/** The folders of the process's control group and of all its parents, in versions 1 and 2. */
function groupFolders(controller: string, root: string): string[] {
  const memberships = [...textOf(root, 'proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const mounts = textOf(root, 'proc/self/mountinfo').matchAll(
    /^(?:\S+ ){3}(\S+) (\S+) .*- cgroup(2?) \S+ (\S+)$/gm,
  );
  return [...mounts].flatMap(([, top, mountPoint, unified, options]) => {
    const wanted = unified ? '' : controller;
    const group = memberships.find(([, names]) => names.split(',').includes(wanted))?.[2];
    if (group === undefined || !(unified || options.split(',').includes(controller))) return [];
    const folders = [join(root, mountPoint)];
    // A container sees its own group as the top, under a name that may lie outside the mount.
    for (let below = relative(top, group); !/^(\.\.?(\/|$)|$)/.test(below); below = dirname(below)) {
      folders.push(join(root, mountPoint, below));
    }
    return folders;
  });
}

/** "No limit" is written as `max`, −1 or nothing, and none of those is above 0. */
export const leastPositive = (values: readonly number[]): number =>
  Math.min(...values.filter((value) => value > 0));

/** The tightest limits of any control group above the process. `root` stands for `/`. */
export function groupLimits(root = '/'): { bytes: number; cpus: number } {
  const bytes = groupFolders('memory', root).flatMap((folder) =>
    ['memory.max', 'memory.high', 'memory.limit_in_bytes'].map((name) => Number(textOf(folder, name))),
  );
  const cpus = groupFolders('cpu', root).map((folder) => {
    const older = (): string[] => ['quota', 'period'].map((name) => textOf(folder, `cpu.cfs_${name}_us`));
    const [quota, period] = (textOf(folder, 'cpu.max').match(/\S+/g) ?? older()).map(Number);
    return Math.ceil(quota / period);
  });
  return { bytes: leastPositive(bytes), cpus: leastPositive(cpus) };
}

/** Bytes that `ulimit -v` allows. */
export const addressLimit = (): number =>
  leastPositive([Number(/^Max address space +(\d+)/m.exec(textOf('/proc/self/limits'))?.[1])]);

/** What Node.js, the libraries and HDF5 reserve, and what each thread does for OpenBLAS, and for the stack and heap of itself and of one that waits. */
const RESERVED = { process: 3.5e9, thread: 300e6 };

/** Each is `Infinity` where the system sets no limit. */
interface Limits {
  readonly bytes: number;
  /** More threads than these would only wait for one another. */
  readonly cpus: number;
  /** More than these could not be started. */
  readonly threads: number;
}

let found: Limits | undefined;

export function systemLimits(): Limits {
  if (found) return found;
  const { bytes, cpus } = groupLimits();
  // Addresses that are reserved count against ulimit -v, though they hold nothing. Threads get a third of the rest.
  const free = Math.max(addressLimit() - RESERVED.process, addressLimit() / 5);
  const threads = Math.max(1, Math.floor(free / 3 / RESERVED.thread));
  return (found = { bytes: Math.min(bytes, (2 / 3) * free), cpus, threads });
}
