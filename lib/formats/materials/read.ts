import { basename } from 'node:path';
import { knownOptions } from '../../checks';
import { FileError } from '../../errors';
import { type MeasuredMaterial, curveMaterial } from '../../materials/dispersion';
import { MOST_TEXT_BYTES, blaming, plainPunctuation, readBytes, toUtf8, withPlainLineEnds } from '../text';
import { type ReadMaterialOptions, checkedChoices } from './choices';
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
  /** What was doubtful in the file, or was not used. Results made with the material repeat these. */
  readonly warnings: readonly string[];
}

/** @internal Reads the content of a material file. `file` names it in messages. */
export function parseMaterial(
  content: Buffer,
  file: string,
  options: ReadMaterialOptions = {},
): MaterialFile {
  const choices = checkedChoices(options);
  return blaming(file, () => {
    const bytes = toUtf8(content, file);
    const text = withPlainLineEnds(bytes);
    const isDatabase = DATA_KEY.test(text) && /\btype["']?[ \t]*:/i.test(text);
    if (isDatabase && (choices.columns ?? choices.axis))
      throw new FileError(file, 'a refractiveindex.info file takes no choice of columns or unit.');
    const { n, k, ...facts } = isDatabase
      ? readDatabaseFile(text, file)
      : readMaterialTable(plainPunctuation(bytes), file, choices);
    const material = curveMaterial(basename(file), n, k, options);
    return {
      ...material,
      ...facts,
      hasAbsorption: k !== undefined,
      indexAt(wavelength, warn) {
        for (const warning of facts.warnings) warn?.(warning);
        return material.indexAt(wavelength, warn);
      },
    };
  });
}

/**
 * Reads a refractive index from a CORAL, VIRGA, optool, DDSCAT, Draine or OPAC table, a refractiveindex.info YAML or CSV file,
 * or a plain table of wavelength, n and k. The content decides the format.
 */
export function readMaterial(path: string, options: ReadMaterialOptions = {}): MaterialFile {
  knownOptions('readMaterial', options, ['extrapolate', 'interpolation', 'columns', 'unit']);
  return parseMaterial(readBytes(path, MOST_TEXT_BYTES), path, options);
}
