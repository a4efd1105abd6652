import assert from 'node:assert/strict';
import { dda, latticeParticle, readShape } from '../../dist/index.js';

export const name = 'periodic';

/** Gold discs on a silicon nitride film, as in DDSCAT's example FRMFILPBC: 9312 cells, with x across the film. */
function discOnFilm() {
  const sites = [];
  const materials = [];
  for (let cell = 0; cell < 21 * 24 * 24; cell++) {
    const [x, y, z] = [Math.floor(cell / 576), Math.floor(cell / 24) % 24, cell % 24];
    if (x >= 15 && Math.hypot(y - 11.5, z - 11.5) > 6) continue;
    sites.push(x, y, z);
    materials.push(x < 15 ? 1 : 0);
  }
  return latticeParticle({ sites, materials });
}

export async function run() {
  const file = process.env.DDSCAT_PERIODIC_SHAPE;
  const particle = file ? readShape(file) : discOnFilm();
  const start = performance.now();
  const { periodic, converged } = await dda({
    ...{ particle, orientation: [90, 90, 180], radius: 0.17406, wavelength: 0.532 },
    ...{ index: ['0.528+2.23i', '2.0446+0.014i'], polarizability: 'cldr' },
    ...{ period: [0.32008, 0.32008], incidence: [60, 180], threads: 1 },
  });
  const seconds = (performance.now() - start) / 1000;
  assert.ok(converged, 'the solve converges');
  assert.ok(Math.abs(periodic.p.absorptance - 0.5186) < 1e-4, 'p is absorbed as in the reference');
  assert.ok(Math.abs(periodic.s.absorptance - 0.2994) < 1e-4, 's is absorbed as in the reference');
  return [
    {
      name: 'gold discs on a film, lit at 60°, on one core (DDSCAT: 290 s)',
      measured: `${seconds.toPrecision(3)} s`,
      target: '2 s',
      met: seconds <= 2,
    },
  ];
}
