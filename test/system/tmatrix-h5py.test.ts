import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { complex } from '../../lib/math/complex';
import { expectNear, expectRowNear, fixture } from '../dda/helpers';
import { scratch } from '../sweep/support';
import { wavescatter } from '../wavescatter';

// Amplitude matrices from the file alone, by the format's definitions and with none of our code.
const PROGRAM = `
import h5py, json, math, sys, numpy as np
from numpy.polynomial import Legendre

with h5py.File(sys.argv[1], 'r') as f:
    T = f['tmatrix'][1]
    modes = list(zip(f['modes/l'], f['modes/m'], f['modes/polarization'].asstr()))
    k = 2 * np.pi / f['vacuum_wavelength'][1]
    facts = [f.attrs['storage_format_version'], f['vacuum_wavelength'].attrs['unit'], str(T.dtype),
             f['computation'].attrs['method'][:3], f['scatterer/geometry'].attrs['unit']]
    # The format's validator knows a few simple shapes, and wants a mesh for any other.
    facts += ['shape' in f['scatterer/geometry'].attrs, any('mesh' in key for key in f['computation'])]
    permittivity = f['scatterer/material/relative_permittivity'][1]

def legendre(l, m, t):
    a = abs(m)
    norm = math.sqrt((2 * l + 1) * math.factorial(l - a) / (4 * np.pi * l * (l + 1) * math.factorial(l + a)))
    return (-1 if m > 0 else 1) ** a * norm * np.sin(t) ** a * Legendre.basis(l).deriv(a)(np.cos(t))

def patterns(t):
    """The theta and phi parts, at phi = 0, of each outgoing wave times kr exp(-ikr)."""
    rows = []
    for l, m, kind in modes:
        pi, tau = m * legendre(l, m, t) / np.sin(t), legendre(l, m, t + 1e-20j).imag / 1e-20
        x = 1j * np.array([1j * pi, -tau])
        rows.append((-1j) ** (l + 1) * (x if kind == 'magnetic' else 1j * np.array([-x[1], x[0]])))
    return np.array(rows)

outgoing = T @ (-4j * np.pi * patterns(1e-8).conj())
rows = []
for degrees in json.loads(sys.argv[2]):
    s = -1j * patterns(min(max(np.radians(degrees), 1e-8), np.pi - 1e-8)).T @ outgoing
    rows.append([[z.real, z.imag] for z in (s[1, 1], s[0, 0], -s[0, 1], -s[1, 0])])
print(json.dumps({'facts': facts, 'permittivity': permittivity.real, 'rows': rows}))
`;

const newFolder = scratch();

test("h5py reads a T-matrix file, and the format's conventions give ADDA's amplitudes", () => {
  const cases = JSON.parse(readFileSync(fixture('cases.json'), 'utf8'));
  const { expected } = cases.find(({ name }: { name: string }) => name === 'fcd');
  const out = join(newFolder(), 'grain.tmat.h5');
  const job = ['--radius', '0.2', '--wavelength', '0.8,0.55', '--index', '1.53+0.008i', '--out', out];
  expect(wavescatter('tmatrix', '--shape', fixture('grain.geom'), ...job).status).toBe(0);
  const printed = execFileSync('/usr/bin/python3', ['-c', PROGRAM, out, JSON.stringify(expected.theta)]);
  const { facts, permittivity, rows } = JSON.parse(printed.toString());
  expect(facts).toEqual(['v1', 'um', 'complex128', 'DDA', 'um', false, true]);
  expectNear(permittivity, 1.53 ** 2 - 0.008 ** 2, 1e-14);
  const toRow = (pairs: number[][]) => pairs.map(([re, im]) => complex(re, im));
  expected.amplitude.forEach((row: number[][], i: number) => expectRowNear(toRow(rows[i]), toRow(row), 1e-4));
});
