import { FileError } from '../../errors';
import type { Curve } from '../../materials/dispersion';
import { dispersionFormula, endsInsideTerm } from '../../materials/formulas';
import { Rows, doubtAt } from '../rows';
import { plainPunctuation } from '../text';
import { type YamlFile, parseYaml } from '../yaml';
import { type MaterialData, type Sample, publishedCurve } from './samples';

export const DATA_KEY = /^[ \t{]*["']?DATA["']?[ \t]*:[ \t]*(?:$|[#[&*])/im;

/** A value of the file, and where it is. */
interface Field {
  readonly value: unknown;
  readonly path: readonly (string | number)[];
}

function child({ value, path }: Field, ...names: string[]): Field {
  const entries = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  const found = entries.find(([key]) => names.includes(key.toLowerCase()));
  return found ? { value: found[1], path: [...path, found[0]] } : { value: undefined, path };
}

/** A refractiveindex.info file, whose entries give n, k or both. */
class Entries {
  readonly curves: { n?: Curve; k?: Curve } = {};
  readonly warnings: string[] = [];
  rows = 0;

  constructor(
    private readonly yaml: YamlFile,
    private readonly file: string,
  ) {}

  add(entry: Field): void {
    const { value } = child(entry, 'type');
    const type = typeof value === 'string' ? value.trim().toLowerCase().replace(/\s+/g, ' ') : '';
    const tabulated = /^tabulated (nk|n|k)$/.exec(type)?.[1];
    const formula = /^formula ([1-9])$/.exec(type)?.[1];
    if (tabulated) this.addTable(entry, [...tabulated] as ('n' | 'k')[]);
    else if (formula) this.addFormula(entry, Number(formula));
    // n2 is the nonlinear index.
    else if (type !== 'tabulated n2') {
      throw this.error(
        entry,
        `the type "${type.slice(0, 40)}" is not tabulated nk, n or k, or formula 1 to 9.`,
      );
    }
  }

  private error(field: Field, cause: string): FileError {
    return new FileError(this.file, cause, this.yaml.lineOf(field.path));
  }

  /** The rows of numbers in a field. Those of a block start on the line after its key. */
  private numbers(field: Field, what: string): { line: number; numbers: number[] }[] {
    const items: unknown[] = Array.isArray(field.value) ? field.value : [field.value];
    if (!items.every((item) => typeof item === 'string' || typeof item === 'number')) {
      throw this.error(field, `the entry lacks its ${what}, as numbers separated by blanks.`);
    }
    const text = items.join(' ');
    const firstLine = (this.yaml.lineOf(field.path) ?? 1) + Number(text.includes('\n'));
    const rows = new Rows(plainPunctuation(Buffer.from(text)), this.file, firstLine);
    const found = [];
    while (rows.next()) {
      if (rows.hasText) throw rows.error(`expected numbers for the ${what}, got ${rows.quoted()}.`);
      found.push({ line: rows.line, numbers: rows.numbers() });
    }
    if (found.length === 0) throw this.error(field, `the entry's ${what} is empty.`);
    return found;
  }

  private set(entry: Field, quantity: 'n' | 'k', curve: Curve): void {
    if (!this.curves[quantity]) this.curves[quantity] = curve;
    else
      this.warnings.push(
        this.error(entry, `this entry's ${quantity} is not used, since an earlier one gives it.`).message,
      );
  }

  private addTable(entry: Field, quantities: ('n' | 'k')[]): void {
    const rows = this.numbers(child(entry, 'data'), 'data');
    const odd = rows.find(({ numbers }) => numbers.length !== quantities.length + 1);
    if (odd)
      throw new FileError(
        this.file,
        `expected "wavelength ${quantities.join(' ')}". Is the row damaged or cut short?`,
        odd.line,
      );
    quantities.forEach((quantity, at) => {
      const samples = rows.map(({ line, numbers }): Sample => ({
        wavelength: numbers[0],
        value: numbers[at + 1],
        line,
      }));
      this.set(entry, quantity, publishedCurve(this.file, quantity, samples));
    });
    this.rows = Math.max(this.rows, rows.length);
  }

  private addFormula(entry: Field, number: number): void {
    const flat = (field: Field, what: string): number[] =>
      this.numbers(field, what).flatMap(({ numbers }) => numbers);
    const rangeField = child(entry, 'wavelength_range', 'range');
    const range = flat(rangeField, 'wavelength_range').sort((a, b) => a - b);
    if (range.length !== 2 || !(range[0] > 0))
      throw this.error(rangeField, 'wavelength_range needs two wavelengths above 0.');
    const coefficients = child(entry, 'coefficients');
    const values = flat(coefficients, 'coefficients');
    const at = dispersionFormula(number, values);
    if (!at) throw this.error(coefficients, `too many coefficients for formula ${number}.`);
    if (endsInsideTerm(number, values)) {
      const cause = `the last term of formula ${number} is incomplete, and what it lacks is taken as 0. Check it against its source.`;
      this.warnings.push(this.error(coefficients, cause).message);
    }
    this.set(entry, 'n', { range: [range[0], range[1]], at });
  }
}

/** Reads a YAML file of the refractiveindex.info database. */
export function readDatabaseFile(text: string, file: string): MaterialData {
  const yaml = parseYaml(text, file);
  const data = child({ value: yaml.value, path: [] }, 'data');
  const entries = new Entries(yaml, file);
  if (Array.isArray(data.value))
    data.value.forEach((value, at) => entries.add({ value, path: [...data.path, at] }));
  const { n, k } = entries.curves;
  if (!n)
    throw new FileError(
      file,
      'DATA has no entry that gives n. Choose a data set that has one.',
      yaml.lineOf(data.path),
    );
  const { rows, warnings } = entries;
  const isApart = k && (k.range[0] > n.range[1] || k.range[1] < n.range[0]);
  if (isApart)
    warnings.push(doubtAt(file, 'k is given only at wavelengths where n is not, so k is taken as 0.'));
  return { format: 'refractiveindex.info', n, k: isApart ? undefined : k, rows, unit: 'µm', warnings };
}
