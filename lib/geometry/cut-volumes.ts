import type { NativeCells } from '../kernels/geometry';

/** The parts of cut cell i are entries `starts[i]` up to `starts[i + 1]` of `partLabels` and `shares`. */
type Parts = Pick<NativeCells, 'starts' | 'partLabels' | 'shares' | 'wholeCells'>;

/** The most by which the logarithm of a label's weight may move, so that hopeless cases stay sane. */
const MOST_TILT = 6;
const MOST_PASSES = 20;

/** The volume of each label in the cut cells, and its derivatives by the logarithms of the weights. */
interface Response {
  readonly volumes: Float64Array;
  readonly own: Float64Array;
  /** Minus the derivative of one label's volume by another's weight. */
  readonly mutual: Map<number, number>[];
}

function reweigh(parts: Parts, weights: Float64Array, result: Float64Array): Response {
  const { starts, partLabels: labels, shares } = parts;
  const volumes = new Float64Array(weights.length);
  const own = new Float64Array(weights.length);
  const mutual = Array.from(weights, () => new Map<number, number>());
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const first = starts[cell];
    const end = starts[cell + 1];
    let host = 1;
    let total = 0;
    for (let part = first; part < end; part++) {
      host -= shares[part];
      total += shares[part] * weights[labels[part]];
    }
    // The excess keeps the sum of a full cell's shares from rounding to more than 1.
    total = host > 1e-9 ? total + host : total * (1 + 1e-15);
    for (let part = first; part < end; part++) {
      const label = labels[part];
      const share = (result[part] = (shares[part] * weights[label]) / total);
      volumes[label] += share;
      own[label] += share * (1 - share);
      for (let before = first; before < part; before++) {
        const other = labels[before];
        const coupling = (mutual[label].get(other) ?? 0) + share * result[before];
        mutual[label].set(other, coupling);
        mutual[other].set(label, coupling);
      }
    }
  }
  return { volumes, own, mutual };
}

/** Newton's step for the logarithms of the weights, by Gauss–Seidel sweeps. */
function newtonStep({ own, mutual }: Response, missing: Float64Array): Float64Array {
  const step = new Float64Array(own.length);
  for (let sweep = 0, change = 1; sweep < 200 && change > 1e-13; sweep++) {
    change = 0;
    for (let label = 1; label < own.length; label++) {
      if (own[label] === 0) continue;
      let wanted = missing[label];
      for (const [other, coupling] of mutual[label]) wanted += coupling * step[other];
      const next = Math.max(-1, Math.min(1, wanted / own[label]));
      change = Math.max(change, Math.abs(next - step[label]));
      step[label] = next;
    }
  }
  return step;
}

/**
 * The shares that give each label its volume, in cells. Every label has a weight w, the host 1, and a share f
 * becomes w f / Σ w f. For one material that is f + δ f (1 − f) to first order; full cells stay full.
 * `held` is the part of each volume that the cells hold in the end, which is 1 unless they miss a tiny body.
 */
export function matchVolumes(
  parts: Parts,
  volumes: readonly number[],
): { shares: Float64Array; held: number[] } {
  const result = new Float64Array(parts.shares.length);
  const tilts = new Float64Array(volumes.length + 1);
  for (let pass = 1; ; pass++) {
    const response = reweigh(parts, tilts.map(Math.exp), result);
    const missing = response.volumes.map((cut, label) =>
      label === 0 ? 0 : volumes[label - 1] - parts.wholeCells[label] - cut,
    );
    const isMet = (lack: number, label: number): boolean =>
      response.own[label] === 0 || Math.abs(lack) <= 1e-11 * volumes[label - 1];
    if (pass === MOST_PASSES || missing.every(isMet)) {
      return {
        shares: result,
        held: volumes.map((volume, at) => (volume > 0 ? 1 - missing[at + 1] / volume : 1)),
      };
    }
    newtonStep(response, missing).forEach((step, label) => {
      tilts[label] = Math.max(-MOST_TILT, Math.min(MOST_TILT, tilts[label] + step));
    });
  }
}
