import { readFileSync } from 'node:fs';
import { dda } from '../../lib/dda/dda';
import { readShape } from '../../lib/formats/shapes/read';
import { complex } from '../../lib/math/complex';
import { expectMuellerNear, expectNear, expectRowNear, fixture, present } from './helpers';

// Computed with ADDA and block-DDA_Py; each case names its source.
const cases = JSON.parse(readFileSync(fixture('cases.json'), 'utf8'));
const toComplex = ([re, im]: number[]) => complex(re, im);

for (const {
  name,
  shape,
  radius,
  wavelength,
  medium,
  polarizability,
  tolerance,
  expected,
  ...rest
} of cases) {
  const indices = rest.index.map(toComplex);
  const [x, y, z] = indices;
  const index = rest.anisotropic ? { x, y, z } : indices;
  const job = { particle: readShape(fixture(shape)), radius, wavelength, medium, polarizability, index };

  if (rest.orientations) {
    test(`${name}: CAS amplitudes`, async () => {
      const result = await dda({
        ...job,
        tolerance: 1e-9,
        orientation: rest.orientations,
        polarization: 'circular',
      });
      present(result.orientations).forEach(({ cExt, cAbsField, cas }, i) => {
        expectNear(cExt, expected.cExt[i], tolerance);
        expectNear(cAbsField, expected.cAbsField[i], tolerance, cExt);
        for (const key of ['forwardTheta', 'forwardPhi', 'backward'] as const) {
          expectRowNear([cas[key]], [toComplex(expected[key][i])], tolerance);
        }
      });
    });
  } else if (rest.orientation === 'average') {
    test(`${name}: the average, at the default tolerance`, async () => {
      const result = await dda({ ...job, orientation: 'average', angles: expected.theta });
      expectNear(result.cExt, expected.cExt, tolerance);
      expectNear(result.cAbs, expected.cAbs, tolerance, expected.cExt);
      expectMuellerNear(result.mueller, expected.mueller, tolerance);
    });
  } else {
    test.each(['cocg', 'bicgstab'] as const)(`${name}: by %s`, async (solver) => {
      const result = await dda({
        ...job,
        solver,
        tolerance: 1e-9,
        orientation: rest.orientation,
        angles: expected.theta,
      });
      expect(result.converged).toBe(true);
      const [solved] = present(result.orientations);
      for (const axis of ['x', 'y'] as const) {
        expectNear(present(solved[axis]).cExt, expected[axis].cExt, tolerance);
        expectNear(present(solved[axis]).cAbs, expected[axis].cAbs, tolerance, expected[axis].cExt);
      }
      expectMuellerNear(solved.mueller, expected.mueller, tolerance);
      present(solved.amplitude).forEach((row, i) =>
        expectRowNear(row, expected.amplitude[i].map(toComplex), tolerance),
      );
    });
  }
}
