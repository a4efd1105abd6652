import { abs, complex, sub } from '../../lib/math/complex';
import { type Material, maxwellGarnett, mie, tabulatedMaterial } from '../../lib';
import { parseIndex } from '../../lib/formats';
import { resolveAxes, resolveIndex } from '../../lib/materials/material';
import { MATERIAL_NAMES, namedMaterial } from '../../lib/materials/named';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();

function warningsAt(material: unknown, wavelength: number): string[] {
  const warnings: string[] = [];
  (material as Material).indexAt(wavelength, (warning) => warnings.push(warning));
  return warnings;
}

// Single values of the measurements that the manual names, each within the agreement that it states.
test.each([
  ['gold', 0.5209, 0.62, 2.081, 0.025],
  ['Au', 0.8211, 0.16, 5.083, 0.025],
  ['silver', 0.3542, 0.1, 1.419, 0.02],
  ['silver', 0.8211, 0.04, 5.727, 0.02],
  ['aluminum', 10.332, 26.216, 88.197, 0.05],
  ['silicon', 0.4, 5.613, 0.296, 0.006],
  ['silicon', 1.55, 3.4757, 0, 0.0004],
  ['silica', 0.5875618, 1.45846, 0, 1e-5],
  ['polystyrene', 0.63, 1.58554, 0, 0.0025],
  ['water:25', 0.5893, 1.332858, 0, 1e-5],
  ['water:298.15K', 3199.6318, 3.468221, 2.1423486, 0.025],
  ['Water:T=25 °C', 29998.532, 8.074469, 1.8238543, 0.025],
  ['ice', 0.55, 1.311, 0, 2e-4],
  ['ice:-7C', 19000, 1.7861, 3.574e-4, 0.002],
  ['soot', 0.55, 1.57, 0.53, 0.14],
])('%s at %d µm agrees with measurement', (name, wavelength, n, k, tolerance) => {
  const measured = complex(n, k);
  expect(abs(sub(resolveIndex(name, wavelength), measured)) / abs(measured)).toBeLessThan(tolerance);
});

test('the faint microwave absorption of ice is that of Warren and Brandt', () => {
  expect(resolveIndex('ice:-7', 19000).im / 3.574e-4).toBeCloseTo(1, 1);
  expect(resolveIndex('ice:-7', 1e6).im / 3.348e-4).toBeCloseTo(1, 1);
});

test('the two microwave models of water meet at 0 °C, and 20 °C is the default', () => {
  const [warm, cold] = ['water:0', 'water:-0.001'].map((name) => resolveIndex(name, 30000));
  expect(abs(sub(warm, cold)) / abs(warm)).toBeLessThan(0.02);
  expect(resolveIndex('water', 3000)).toEqual(resolveIndex('water:20C', 3000));
});

test.each([...MATERIAL_NAMES, 'water:-40', 'water:60', 'ice:-250'])('%s has no gain in its range', (name) => {
  const material = namedMaterial(name);
  const wavelengths = (material?.ranges ?? []).flatMap(([from, to]) =>
    Array.from({ length: 200 }, (_, i) => from * (to / from) ** (i / 199)),
  );
  expect(wavelengths.filter((wavelength) => resolveIndex(name, wavelength).im >= 0).length).toBeGreaterThan(
    199,
  );
});

test('a name serves wherever an index does', () => {
  const [gold, water] = ['gold', 'water'].map((name) => resolveIndex(name, 0.6));
  const sphere = { radius: 0.05, wavelength: 0.6 };
  expect(mie({ ...sphere, index: 'gold' }).qExt).toBe(mie({ ...sphere, index: gold }).qExt);
  expect(resolveAxes('gold/water/1.5', 0.6)).toEqual([gold, water, complex(1.5)]);
  expect(resolveAxes(parseIndex('water:20/gold/water'), 0.6)).toEqual([water, gold, water]);
  const mixed = maxwellGarnett({ host: water, inclusions: [{ index: gold, fraction: 0.1 }] }).indexAt(0.6);
  const named = maxwellGarnett({ host: 'water', inclusions: [{ index: 'gold', fraction: 0.1 }] });
  expect(named.indexAt(0.6)).toEqual(mixed);
  expect(resolveAxes(parseIndex('mg:water@20C,gold@10%'), 0.6)[0]).toEqual(mixed);
  expect(() => mie({ sizeParameter: 1, index: 'gold' })).toThrow(/Give wavelength/);
});

test('a file of the same name wins', () => {
  scratch('gold', '0.5 2 0\n0.7 2 0');
  expect(resolveAxes(parseIndex('gold', { directory: scratch() }), 0.6)[0]).toEqual(complex(2));
});

test.each([
  ['gold', 3, /outside the range of gold, 0.1879 to 1.937 µm/],
  ['water', 10, /0.2 to 1.1 µm and 299.792 to/],
  ['water:283', 1, /from -40 to 60 °C, as in/],
  ['gold:300K', 1, /takes no temperature/],
  ['golf', 1, /one of gold, silver/],
])('%s at %d µm is refused', (name, wavelength, cause) =>
  expect(() => resolveIndex(name, wavelength)).toThrow(cause),
);

test('doubts are told, and a formula is not extended into an absorption band', () => {
  expect(warningsAt(parseIndex('silicon'), 1)).toEqual([expect.stringMatching(/overstates k/)]);
  expect(warningsAt(parseIndex('ice'), 3000)).toEqual([expect.stringMatching(/-10 °C is assumed/)]);
  expect(warningsAt(parseIndex('ice:-10'), 3000)).toEqual([]);
  const water = parseIndex('water', { extrapolate: true });
  expect(warningsAt(water, 1.2)).toEqual([expect.stringMatching(/extrapolated/)]);
  expect(() => warningsAt(water, 10)).toThrow(/outside the range/);
});

test('log–log interpolation follows a power law, and a straight line says when it loses the absorption', () => {
  const rows = [100, 400, 500].map((wavelength) => [wavelength, 2, 10 / wavelength]);
  const power = tabulatedMaterial({ rows, extrapolate: true, interpolation: 'log' });
  for (const wavelength of [50, 200, 500, 3000])
    expect(power.indexAt(wavelength)).toEqual({ re: 2, im: expect.closeTo(10 / wavelength, 14) });
  expect(warningsAt(power, 3000)).toHaveLength(1);
  expect(warningsAt(tabulatedMaterial({ rows, extrapolate: true }), 1000)[1]).toMatch(
    /to 0 .*--interpolation log/,
  );
  const clear = tabulatedMaterial({
    rows: [
      [1, 2, 0],
      [3, 2, 1],
    ],
    interpolation: 'log',
  });
  expect(clear.indexAt(2).im).toBe(0.5);
});

test.each(['1.5+i0.01', '1.5 + i*0.01', '1.5+0.01*j', '1.5+J1e-2'])('%s is an index', (text) =>
  expect(parseIndex(text)).toEqual(complex(1.5, 0.01)),
);
