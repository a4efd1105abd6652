import { type Family, hankelSeeds } from './hankel-seeds';
import { recurrenceShift } from './ratios';

/* Sums over many pairs of points spend their time here, so nothing in this file allocates per call. */

const TABLE_FROM = 1;
const TABLE_TO = 256;
const NODES_PER_UNIT = 16;
/** Half a step is at most 1/32 of the way to the singularity at 0, and 32^−11 is below rounding. */
const TERMS = 12;

/** The Taylor coefficients of H_0 about evenly spaced real nodes, each filled on first use. */
let taylor: Float64Array | undefined;

function firstTwo(out: Float64Array, family: Family, re: number, im: number): void {
  hankelSeeds(family, re, im, out);
  const decay = im === 0 ? 1 : Math.exp(-im);
  const cos = decay * Math.cos(re);
  const sin = decay * Math.sin(re);
  for (let i = 0; i < 4; i += 2) {
    const seedRe = out[i];
    out[i] = seedRe * cos - out[i + 1] * sin;
    out[i + 1] = seedRe * sin + out[i + 1] * cos;
  }
}

/** From H_0' = −H_1 and Bessel's equation, z·f'' + f' + z·f = 0. */
function expandAbout(z: number, terms: Float64Array): void {
  firstTwo(terms, 'cylindrical', z, 0);
  terms[2] = -terms[2];
  terms[3] = -terms[3];
  for (let i = 4; i < terms.length; i++) {
    const power = i >> 1;
    const known = (power - 1) ** 2 * terms[i - 2] + z * terms[i - 4] + (power > 2 ? terms[i - 6] : 0);
    terms[i] = -known / (z * power * (power - 1));
  }
}

function firstTwoFromTable(out: Float64Array, x: number): void {
  const table = (taylor ??= new Float64Array(2 * TERMS * (TABLE_TO * NODES_PER_UNIT + 1)));
  const node = (x * NODES_PER_UNIT + 0.5) | 0;
  const start = 2 * TERMS * node;
  if (table[start] === 0) expandAbout(node / NODES_PER_UNIT, table.subarray(start, start + 2 * TERMS));
  const step = x - node / NODES_PER_UNIT;
  let re = 0;
  let im = 0;
  let slopeRe = 0;
  let slopeIm = 0;
  for (let i = start + 2 * TERMS - 2; i >= start; i -= 2) {
    slopeRe = slopeRe * step + re;
    slopeIm = slopeIm * step + im;
    re = re * step + table[i];
    im = im * step + table[i + 1];
  }
  out[0] = re;
  out[1] = im;
  out[2] = -slopeRe;
  out[3] = -slopeIm;
}

/** Writes H_0 to H_order for Im z ≥ 0, by plain upward recurrence. `out` has room for two entries at least. */
export function fillHankel(out: Float64Array, family: Family, order: number, re: number, im: number): void {
  if (family === 'cylindrical' && im === 0 && re >= TABLE_FROM && re < TABLE_TO) firstTwoFromTable(out, re);
  else firstTwo(out, family, re, im);
  const inverseRe = re / (re * re + im * im);
  const inverseIm = -im / (re * re + im * im);
  let belowRe = out[0];
  let belowIm = out[1];
  let valueRe = out[2];
  let valueIm = out[3];
  for (let i = 4, factor = 2 + recurrenceShift(family); i <= 2 * order; i += 2, factor += 2) {
    const aboveRe = factor * inverseRe * valueRe - (factor * inverseIm * valueIm + belowRe);
    const aboveIm = factor * inverseRe * valueIm + (factor * inverseIm * valueRe - belowIm);
    belowRe = valueRe;
    belowIm = valueIm;
    out[i] = valueRe = aboveRe;
    out[i + 1] = valueIm = aboveIm;
  }
}
