import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FileError, WavescatterError } from '../errors';
import { isTemporary, writeFileAtomic } from '../formats/atomic';
import { systemCause } from '../formats/text';
import { digest } from './identity';
import { formatVersion } from './method';
import { Shelf } from './shelf';
import type { PointRecord, SweepLayout } from './table';

const VERSIONS: readonly unknown[] = [1, 2];
const MANIFEST = /^[0-9a-f]{16}-job\.json$/;
const PIECE = /^([0-9a-f]{16})-(\d+)-[0-9a-f]+\.json$/;
const CLAIM = /^merge-[0-9a-f]+$/;

const unique = (): string => randomBytes(6).toString('hex');
const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/**
 * The folder beside a result where finished pieces wait to be merged. Files are written once, under names that
 * no other run uses and that start with their job's digest, so runs need no lock and jobs cannot mix.
 */
export class Parts {
  readonly folder: string;
  /** For the blocks of long pieces. */
  readonly shelf: Shelf;

  constructor(result: string) {
    this.folder = `${result}.parts`;
    this.shelf = new Shelf(this.folder);
  }

  /** The jobs that have used the folder: one at most, unless two started together. */
  layouts(): SweepLayout[] {
    return this.names()
      .filter((name) => MANIFEST.test(name))
      .flatMap((name) => this.read<{ layout: SweepLayout }>(name, (_, value) => value ?? NaN)?.layout ?? []);
  }

  /** Makes the folder, and says in it what its pieces belong to. */
  open(layout: SweepLayout): void {
    const { axes, job, identity } = layout;
    const manifest = join(this.folder, `${digest(identity)}-job.json`);
    if (existsSync(manifest)) return;
    this.makeFolder(this.folder);
    writeFileAtomic(
      manifest,
      JSON.stringify({ version: formatVersion(layout), layout: { axes, job, identity } }),
    );
  }

  /** Takes back `open`. */
  withdraw(layout: SweepLayout): void {
    rmSync(join(this.folder, `${digest(layout.identity)}-job.json`), { force: true });
  }

  save(layout: SweepLayout, piece: number, records: readonly PointRecord[]): void {
    const path = join(this.folder, `${digest(layout.identity)}-${piece}-${unique()}.json`);
    for (let attempts = 3; ; attempts--) {
      try {
        this.open(layout);
        return writeFileAtomic(path, JSON.stringify({ version: formatVersion(layout), records }));
      } catch (error) {
        // Another run may just have completed the sweep and cleared the folder away.
        if (attempts === 1) throw error;
      }
    }
  }

  /** Names of the job's piece files. */
  pieces(layout: SweepLayout, wanted: (piece: number) => boolean = () => true): string[] {
    const job = digest(layout.identity);
    return this.names().filter((name) => {
      const match = PIECE.exec(name);
      return match?.[1] === job && wanted(Number(match[2]));
    });
  }

  /** A piece that has gone or is damaged holds nothing, so its points are computed again. */
  records(name: string): readonly PointRecord[] {
    return this.read<{ records: PointRecord[] }>(name)?.records ?? [];
  }

  remove(names: readonly string[]): void {
    for (const name of names) rmSync(join(this.folder, name), { force: true });
  }

  /**
   * A new folder in which to assemble the result. Every other such folder is taken away first. As a result is
   * published by moving it out of its folder, a merge that read an older state can no longer publish.
   */
  claim(): string {
    const own = `merge-${unique()}`;
    this.makeFolder(join(this.folder, own));
    for (const name of this.names().filter((other) => other !== own && CLAIM.test(other))) {
      const revoked = join(this.folder, `merge-${unique()}`);
      try {
        renameSync(join(this.folder, name), revoked);
      } catch (error) {
        if (codeOf(error) !== 'ENOENT') throw this.failure(error);
      }
      this.release(revoked);
    }
    return join(this.folder, own);
  }

  release(claim: string): void {
    try {
      rmSync(claim, { recursive: true, force: true });
    } catch {
      // A network file system keeps files that are open elsewhere; the next merge tries again.
    }
  }

  /** Removes what is ours, and the folder unless something else is in it. */
  clear(): void {
    this.shelf.remove(this.shelf.names());
    this.remove(this.names().filter((name) => PIECE.test(name) || MANIFEST.test(name) || isTemporary(name)));
    try {
      rmdirSync(this.folder);
    } catch (error) {
      if (!['ENOTEMPTY', 'EEXIST', 'ENOENT'].includes(codeOf(error) ?? '')) throw this.failure(error);
    }
  }

  private names(): string[] {
    try {
      return readdirSync(this.folder);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      throw this.failure(error);
    }
  }

  private read<T>(name: string, revive?: (key: string, value: unknown) => unknown): T | undefined {
    const path = join(this.folder, name);
    let content: T & { version?: unknown };
    try {
      content = JSON.parse(readFileSync(path, 'utf8'), revive);
    } catch (error) {
      if (error instanceof SyntaxError || codeOf(error) === 'ENOENT') return undefined;
      throw this.failure(error);
    }
    if (VERSIONS.includes(content?.version)) return content;
    throw new FileError(
      path,
      `has format version ${content?.version}; this wavescatter reads versions ${VERSIONS.join(' and ')}.`,
    );
  }

  private makeFolder(path: string): void {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(cause: unknown): WavescatterError {
    const message = `cannot be used: ${systemCause(cause)}.`;
    return ['ENOTDIR', 'EEXIST', 'EACCES', 'ENAMETOOLONG'].includes(codeOf(cause) ?? '')
      ? new FileError(this.folder, message)
      : new WavescatterError('IO_FAILED', `${this.folder}: ${message}`, { cause });
  }
}
