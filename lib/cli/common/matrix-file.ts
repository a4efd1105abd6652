import { existsSync, rmSync, statSync } from 'node:fs';
import type { SolvedTMatrix } from '../../dda/t-matrix';
import { FileError } from '../../errors';
import { requireWritablePath } from '../../formats/atomic';
import { isHdf5, readHdf5 } from '../../formats/hdf5/read';
import { writeTMatrices } from '../../formats/tmatrix/write';
import { printWarnings } from './output';

/** The file is written whole each time, so between two writes there passes this many times what one took. */
const PAUSE = 10;

const hasContent = (path: string): boolean => existsSync(path) && statSync(path).size > 0;

/** The output of `tmatrix`, which holds the finished wavelengths while the others are solved. */
export class MatrixFile {
  private readonly matrices: SolvedTMatrix[] = [];
  private readonly interim: string;
  private saved = 0;
  private due = 0;

  constructor(
    private readonly path: string,
    private readonly count: number,
  ) {
    // An older file stays until the new one is whole.
    this.interim = path;
    for (let copy = 1; hasContent(this.interim); copy++)
      this.interim = path.replace(/(\.tmat)?(\.h5)?$/, (ending) => `.partial${copy}${ending}`);
  }

  /** Fails now, and not after the solves. */
  async check(): Promise<void> {
    const { path } = this;
    requireWritablePath(path);
    if (!hasContent(path) || (isHdf5(path) && (await readHdf5(path, (file) => file.has('tmatrix'))))) return;
    throw new FileError(path, 'exists and holds no T-matrix, so it is left alone. Choose another --out.');
  }

  async add(position: number, matrix: SolvedTMatrix): Promise<void> {
    this.matrices[position] = matrix;
    if (this.finished().length === this.count) {
      await this.save(this.path);
      if (this.interim !== this.path) rmSync(this.interim, { force: true });
    } else if (performance.now() >= this.due) await this.save(this.interim);
  }

  /** Saves what there is of a job that has stopped early. */
  async close(): Promise<void> {
    const { length } = this.finished();
    if (length === 0 || length === this.count) return;
    if (this.saved < length) await this.save(this.interim);
    printWarnings([`${this.interim} holds only ${length} of the ${this.count} wavelengths.`]);
  }

  private finished(): SolvedTMatrix[] {
    return this.matrices.filter(Boolean);
  }

  private async save(path: string): Promise<void> {
    const [start, matrices] = [performance.now(), this.finished()];
    await writeTMatrices(path, matrices);
    this.saved = matrices.length;
    this.due = start + PAUSE * (performance.now() - start);
  }
}
