import { basename } from 'node:path';
import { knownOptions } from '../../checks';
import { type ExtrapolationOptions, type MeasuredMaterial, curveMaterial } from '../../materials/dispersion';
import { Rows } from '../rows';
import { MOST_TEXT_BYTES, blaming, plainPunctuation, readBytes, toUtf8, withPlainLineEnds } from '../text';
import { DATA_KEY, readDatabaseFile } from './database';
import type { MaterialFormat } from './samples';
import { readMaterialTable } from './table';

/** A material read from a file, with what was understood of it. */
export interface MaterialFile extends MeasuredMaterial {
  readonly format: MaterialFormat;
  /** Rows of the longest table; 0 for a formula alone. */
  readonly rows: number;
  /** The unit of the file's own axis. `range` and `indexAt` are always in µm. */
  readonly unit: string;
  /** False if the file gives no k, which is then 0. */
  readonly hasAbsorption: boolean;
  /** In g/cm³, where the file gives it. */
  readonly density?: number;
}

/** @internal Reads the content of a material file. `file` names it in messages. */
export function parseMaterial(
  content: Buffer,
  file: string,
  options: ExtrapolationOptions = {},
): MaterialFile {
  return blaming(file, () => {
    const bytes = toUtf8(content, file);
    const text = withPlainLineEnds(bytes);
    const isDatabase = DATA_KEY.test(text) && /\btype["']?[ \t]*:/i.test(text);
    const { n, k, ...facts } = isDatabase
      ? readDatabaseFile(text, file)
      : readMaterialTable(new Rows(plainPunctuation(bytes), file));
    return {
      ...curveMaterial(basename(file), n, k, options),
      ...facts,
      hasAbsorption: k !== undefined,
    };
  });
}

/**
 * Reads a refractive index from a CORAL, VIRGA, optool or DDSCAT table, a refractiveindex.info YAML or CSV file,
 * or a plain table of wavelength, n and k. The content decides the format. Between rows, n and k are linear in
 * the wavelength.
 */
export function readMaterial(path: string, options: ExtrapolationOptions = {}): MaterialFile {
  knownOptions('readMaterial', options, ['extrapolate', 'interpolation']);
  return parseMaterial(readBytes(path, MOST_TEXT_BYTES), path, options);
}
