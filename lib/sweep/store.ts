import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileError, InputError, WavescatterError } from '../errors';
import { type Hdf5Reader, isHdf5, readHdf5 } from '../formats/hdf5/read';
import { checkPath, systemCause } from '../formats/text';
import { digest } from './identity';
import { Parts } from './parts';
import { isOurs, readIdentity, readResult, readStatus, writeResult } from './result-file';
import {
  dimensions,
  DONE,
  emptyTable,
  enter,
  product,
  supersedes,
  type SweepLayout,
  type SweepTable,
} from './table';

const MERGE_ATTEMPTS = 20;

/** Makes a rename last through a power cut, where the file system can. */
function syncFolder(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } catch {
    // Some network file systems cannot sync a folder.
  } finally {
    closeSync(descriptor);
  }
}

/** A sweep on disk: the result file, and the pieces that are not yet in it. */
export class Store {
  readonly parts: Parts;
  private readonly target: string;

  constructor(readonly path: string) {
    this.target = existsSync(checkPath(path)) ? realpathSync(path) : path;
    this.parts = new Parts(this.target);
  }

  /** That of the job which the output belongs to, if it has one yet. @internal */
  async identity(): Promise<SweepLayout['identity'] | undefined> {
    // Pieces first: a merge that clears them away has by then written the result.
    const waiting = this.parts.layouts().at(0)?.identity;
    if (!this.resultStats() || !isHdf5(this.path)) return waiting;
    return readHdf5(this.path, (file) => (isOurs(file) ? readIdentity(file) : waiting));
  }

  /** Refuses an output that is not this job's. Nothing is written. */
  async check(layout: SweepLayout): Promise<void> {
    await this.withOwnResult(layout, () => undefined);
    for (const other of this.parts.layouts()) this.requireSameJob(layout, other.identity);
  }

  /** Makes the output this job's. */
  async open(layout: SweepLayout): Promise<void> {
    await this.check(layout);
    this.parts.open(layout);
    try {
      // Another job may have got past the check at the same moment.
      for (const other of this.parts.layouts()) this.requireSameJob(layout, other.identity);
    } catch (error) {
      if (this.parts.pieces(layout).length === 0) this.parts.withdraw(layout);
      throw error;
    }
  }

  /** The status of each point, leaving the pieces that are not `wanted` unread. */
  async status(layout: SweepLayout, wanted?: (piece: number) => boolean): Promise<Uint8Array> {
    const status = new Uint8Array(product(dimensions(layout.axes)));
    const note = (outcome: number, point: number): void => {
      if (supersedes(outcome, status[point])) status[point] = outcome;
    };
    // Pieces first: one that a merge removes meanwhile is by then in the result.
    for (const name of this.parts.pieces(layout, wanted)) {
      for (const record of this.parts.records(name)) note(record.status, record.point);
    }
    await this.withOwnResult(layout, (file) => readStatus(file, layout.axes).forEach(note));
    return status;
  }

  /** Everything finished so far. Nothing is written. */
  async read(): Promise<SweepTable> {
    for (;;) {
      const before = this.resultStats();
      const layout = this.parts.layouts().at(0);
      const table = layout
        ? await this.gather(layout, this.parts.pieces(layout))
        : await readHdf5(this.path, readResult);
      const after = this.resultStats();
      // A merge in between has moved pieces into a result that was not read.
      if (before?.ino === after?.ino && before?.mtimeMs === after?.mtimeMs) return table;
    }
  }

  /** Moves the waiting pieces into the result. Of merges that overlap, the later wins and the other repeats. */
  async merge(layout: SweepLayout): Promise<SweepTable> {
    for (let attempt = 1; ; attempt++) {
      const start = performance.now();
      let claim: string | undefined;
      try {
        claim = this.parts.claim();
        const table = await this.publish(layout, claim);
        this.parts.release(claim);
        if (table.status.every((status) => status === DONE)) this.parts.clear();
        return table;
      } catch (error) {
        const wasOvertaken = !existsSync(claim ?? this.parts.folder);
        if (claim) this.parts.release(claim);
        if (!wasOvertaken || attempt === MERGE_ATTEMPTS) throw error;
      }
      await sleep(Math.random() * attempt * (performance.now() - start + 20));
    }
  }

  private async publish(layout: SweepLayout, claim: string): Promise<SweepTable> {
    const pieces = this.parts.pieces(layout);
    const table = await this.gather(layout, pieces);
    const existing = this.resultStats();
    if (existing && pieces.length === 0) return table;
    const draft = join(claim, 'result.h5');
    await writeResult(draft, table);
    try {
      if (existing) chmodSync(draft, existing.mode);
      renameSync(draft, this.target);
      syncFolder(dirname(this.target));
    } catch (cause) {
      throw new WavescatterError('IO_FAILED', `${this.path}: cannot be written: ${systemCause(cause)}.`, {
        cause,
      });
    }
    this.parts.remove(pieces);
    return table;
  }

  private async gather(layout: SweepLayout, pieces: readonly string[]): Promise<SweepTable> {
    const table = (await this.withOwnResult(layout, readResult)) ?? emptyTable(layout);
    for (const name of pieces) for (const record of this.parts.records(name)) enter(table, record);
    return table;
  }

  /** An empty file, as mktemp leaves, counts as none. */
  private resultStats(): Stats | undefined {
    const stats = existsSync(this.target) ? statSync(this.target) : undefined;
    return stats?.isFile() && stats.size === 0 ? undefined : stats;
  }

  private async withOwnResult<T>(layout: SweepLayout, read: (file: Hdf5Reader) => T): Promise<T | undefined> {
    if (!this.resultStats()) return undefined;
    const unrelated = new FileError(
      this.path,
      'exists and is not the result of a wavescatter sweep, so it is left alone. Choose another output.',
    );
    if (!isHdf5(this.path)) throw unrelated;
    return readHdf5(this.path, (file) => {
      if (!isOurs(file)) throw unrelated;
      this.requireSameJob(layout, readIdentity(file));
      return read(file);
    });
  }

  private requireSameJob({ identity }: SweepLayout, stored: SweepLayout['identity']): void {
    const unset = digest(null);
    const changed = Object.keys({ ...identity, ...stored }).filter(
      (part) => (identity[part] ?? unset) !== (stored[part] ?? unset),
    );
    if (changed.length === 0) return;
    const held = [this.path, this.parts.folder].filter((path) => existsSync(path)).join(' and ');
    throw new InputError(
      `${this.path} belongs to a different job; changed: ${changed.join(', ')}. ` +
        `Choose another output, or delete ${held} to start again.`,
    );
  }
}
