const logFactorials = [0];

function logFactorial(n: number): number {
  for (let k = logFactorials.length; k <= n; k++) logFactorials.push(logFactorials[k - 1] + Math.log(k));
  return logFactorials[n];
}

/** Wigner's d functions of one angle. */
export class WignerD {
  private readonly cosine: number;
  private readonly logHalfSine: number;
  private readonly logHalfCosine: number;
  private readonly values: Float64Array;

  /** `angle` is in radians, from 0 to π. */
  constructor(
    private readonly order: number,
    angle: number,
  ) {
    this.cosine = Math.cos(angle);
    this.logHalfSine = Math.log(Math.sin(angle / 2));
    this.logHalfCosine = Math.log(Math.cos(angle / 2));
    this.values = new Float64Array(order + 1);
  }

  /** d^l_mn by l, from l = max(|m|, |n|) on. The array is reused by the next call. */
  series(m: number, n: number): Float64Array {
    const { order, cosine, values } = this;
    const apart = Math.abs(m - n);
    const together = Math.abs(m + n);
    const lowest = (apart + together) / 2;
    const logStart =
      (logFactorial(2 * lowest) - logFactorial(apart) - logFactorial(together)) / 2 +
      (apart && apart * this.logHalfSine) +
      (together && together * this.logHalfCosine);
    let value = (n < m && apart % 2 === 1 ? -1 : 1) * Math.exp(logStart);
    let previous = 0;
    let coupling = 0;
    for (let l = lowest; l <= order; l++) {
      values[l] = value;
      const above = (l + 1) * (l + 1);
      const nextCoupling = Math.sqrt((above - m * m) * (above - n * n)) / (l + 1);
      const centre = l === 0 ? cosine : cosine - (m * n) / (l * (l + 1));
      const next = ((2 * l + 1) * centre * value - coupling * previous) / nextCoupling;
      previous = value;
      value = next;
      coupling = nextCoupling;
    }
    return values;
  }
}
