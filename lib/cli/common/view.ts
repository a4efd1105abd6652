import type { DdaSeriesOptions } from '../../dda/types';
import { InputError } from '../../errors';
import { requireWritablePath, writeFileAtomic } from '../../formats/atomic';

export interface ViewFlags {
  readonly view?: string;
}

/** Checked before the work, so that a slip neither overwrites data nor shows only after a long solve. */
export function viewPath(path: string): string {
  if (!/\.html?$/i.test(path))
    throw new InputError(`${path}: the view is a web page, so end its name in .html.`);
  requireWritablePath(path);
  return path;
}

/** Does what `--view` of `dda` asks, for the lattice that has this spacing or else the finest that is planned. */
export async function viewJob({ view }: ViewFlags, job: DdaSeriesOptions, spacing?: number): Promise<void> {
  if (view === undefined) return;
  const [{ solvedDrawing }, { viewDrawing }] = await Promise.all([
    import('../../dda/solved-lattice.js'),
    import('../../plot/viewer.js'),
  ]);
  const { drawing, radius } = solvedDrawing(job, spacing);
  writeFileAtomic(view, viewDrawing(drawing, job.particle.description, radius));
}
