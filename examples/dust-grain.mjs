// A rough mineral grain in random orientation, beside the sphere of the same volume.
import { dda, gre } from 'wavescatter';

const angles = [0, 30, 60, 90, 120, 150, 180];
const grain = await dda({
  particle: gre({ radius: 0.2, bc: 2, ab: 1.3, beta: 0.2, seed: 1 }),
  wavelength: 0.55,
  index: '1.53+0.003i',
  orientation: 'average',
  angles,
});

const rounded = (value) => Number(value.toPrecision(5));
const figures = ({ qExt, qAbs, qSca, g }) => ({
  qExt: rounded(qExt),
  qAbs: rounded(qAbs),
  qSca: rounded(qSca),
  g: rounded(g),
});

console.log(
  `A dust grain of radius ${grain.radius} µm at ${grain.wavelength} µm, in ${grain.dipoles} dipoles`,
);
console.table({ 'grain (DDA)': figures(grain), 'sphere (Mie)': figures(grain.mie) });
console.table(
  grain.mueller.map((s, i) => ({ angle: angles[i], s11: rounded(s[0]), 's22/s11': rounded(s[5] / s[0]) })),
);
console.log(`Residual ${grain.residual.toExponential(1)}; converged: ${grain.converged}`);
