import fc from 'fast-check';
import { blocks } from '../geometry/measure';

export const DDSCAT_HEADER = ` 3 grains of dust; 20 20 20
 4 = NAT
 1.0 0.0 0.0 = A_1 vector
 0.0 1.0 0.0 = A_2 vector
 1.0 1.0 1.0 = lattice spacings (d_x,d_y,d_z)/d
`;
const DDSCAT_ROWS =
  ' JA IX IY IZ ICOMP(x,y,z)\n 1 -1 5 0 1 1 1\n 2 0 5 -0 1 1 1\n 3 0 6 0 2 2 2\n 4 0 6 3 1 1 1\n';

/** One lattice: four sites, the third of material 2. */
export const LATTICES = {
  ddscat6: DDSCAT_HEADER + DDSCAT_ROWS,
  ddscat7: `${DDSCAT_HEADER} 0.5 0.5 0.5 = lattice offset\n${DDSCAT_ROWS}`,
  adda: '#shape: test\nNmat=2\n-1 5 0 1\n0 5 0 1\n0 6 0 2\n0 6 3 1\n',
};

const SPHERE_ROWS = '0.0 0.0 0.0 0.5\n1.5 0.0 0.0 1.0\n1.5 -1.25 0.0 0.25\n';

/** One cluster of three spheres. */
export const CLUSTERS = {
  ptsa: SPHERE_ROWS,
  ddscat: ` 3 3.00 1.7 1.4 1.2 = NS, VTOT, alpha(1-3)\nthree spheres\n 1.0 0.0 0.0 = A_1\n 0.0 1.0 0.0 = A_2\n x(j) y(j) z(j) a(j)\n${SPHERE_ROWS}`,
  remarks: 'r x y z name\n0.5 0 0 0 first\n1 1.5 0 0 second\n0.25 1.5 -1.25 0 third\n',
  counted: `3\n${SPHERE_ROWS}`,
  named: 'd(nm) z(nm) y(nm) x(nm)\n1000 0 0 0\n2000 0 0 1500\n500 0 -1250 1500\n',
};

const block = blocks([
  [0, 0, 0],
  [1.5, 2, 1],
]);
const vertexLine = (keyword: string, vertex: number): string =>
  `${keyword} ${block.vertices[vertex].map((value) => value.toFixed(1)).join(' ')}\n`;
const OBJ_VERTICES = block.vertices.map((_, vertex) => vertexLine('v', vertex)).join('');

const COUNTED_QUADS = block.quads.map((quad) => `4 ${quad.join(' ')}\n`).join('');
const plyHeader = (format: string): string =>
  `ply\nformat ${format} 1.0\ncomment a block\nelement vertex 8\nproperty uchar red\nproperty float x\n` +
  'property double y\nproperty float32 z\nelement face 6\nproperty list uchar int vertex_indices\nend_header\n';

export function binaryPly(isLittleEndian: boolean): Buffer {
  const body = new DataView(new ArrayBuffer(17 * 14));
  block.vertices.forEach(([x, y, z], at) => {
    // A line feed, right after the header's own.
    body.setUint8(17 * at, 10);
    body.setFloat32(17 * at + 1, x, isLittleEndian);
    body.setFloat64(17 * at + 5, y, isLittleEndian);
    body.setFloat32(17 * at + 13, z, isLittleEndian);
  });
  block.quads.forEach((quad, face) => {
    body.setUint8(17 * (8 + face), 4);
    quad.forEach((corner, at) => body.setInt32(17 * (8 + face) + 1 + 4 * at, corner, isLittleEndian));
  });
  const header = plyHeader(`binary_${isLittleEndian ? 'little' : 'big'}_endian`);
  return Buffer.concat([Buffer.from(header), Buffer.from(body.buffer)]);
}

/** One block of volume 3. */
export const MESHES = {
  obj: `o block\n${OBJ_VERTICES}vn 0 0 1\n${block.quads.map((quad) => `f ${quad.map((n) => `${n + 1}//1`).join(' ')}\n`).join('')}`,
  ply: plyHeader('ascii') + OBJ_VERTICES.replaceAll('v', '255') + COUNTED_QUADS,
  off: `OFF\n8 6 12\n${OBJ_VERTICES.replaceAll('v ', '')}${COUNTED_QUADS}`,
  relativeObj:
    OBJ_VERTICES + block.triangles.map((corners) => `f ${corners.map((n) => n - 8).join(' ')}\n`).join(''),
  stl: `solid block\n${block.triangles
    .map(
      (corners) =>
        `facet normal 0 0 0\nouter loop\n${corners.map((n) => vertexLine('vertex', n)).join('')}endloop\nendfacet\n`,
    )
    .join('')}endsolid block\n`,
};

export function binaryStl(): Buffer {
  const bytes = Buffer.alloc(84 + 50 * 12);
  bytes.write('solid, as some binary files begin');
  bytes.writeUInt32LE(12, 80);
  block.triangles.forEach((corners, triangle) =>
    corners
      .flatMap((n) => block.vertices[n])
      .forEach((value, at) => bytes.writeFloatLE(value, 96 + 50 * triangle + 4 * at)),
  );
  return bytes;
}

const table = (row: (wavelength: number, n: number, k: number, at: number) => number[]): string =>
  [
    [0.4, 1.5, 0.25],
    [0.5, 1.75, 0.5],
    [0.8, 1.25, 0.125],
  ]
    .map(([wavelength, n, k], at) => `${row(wavelength, n, k, at).join(' ')}\n`)
    .join('');
const PLAIN = table((...row) => row.slice(0, 3) as number[]);
const energy = (wavelength: number): number => 1.239841984 / wavelength;

/** One material, from 0.4 to 0.8 µm, which is 1.5 + 0.3125i at 0.65 µm. */
export const MATERIALS = {
  plain: PLAIN,
  descending: `${PLAIN.trim().split('\n').reverse().join('\n')}\n`,
  nanometres: `Wavelength(nm) n k\n${table((w, n, k) => [1000 * w, n, k])}`,
  microns: `lambda(µm) n k\n${PLAIN}`,
  electronvolts: `Energy(eV) n k\n${table((w, n, k) => [energy(w), n, k])}`,
  wavenumbers: `wavenumber(cm-1) n k\n${table((w, n, k) => [1e4 / w, n, k])}`,
  reordered: `k n wl\n${table((w, n, k) => [k, n, w])}`,
  permittivity: `wl eps1 eps2\n${table((w, n, k) => [w, n * n - k * k, 2 * n * k])}`,
  complex: `wl(nm) m\n${table((w, n, k) => [1000 * w, n, k]).replace(/ (\S+)$/gm, '+$1j')}`,
  remarks: `k n wl source\n${table((w, n, k) => [k, n, w]).replaceAll('\n', ' Smith\n')}`,
  rowNumbers: `wl eps1 eps2\n${table((w, n, k, at) => [at, w, n * n - k * k, 2 * n * k])}`,
  unitInComment: `# A film 50 nm thick, with a gap of 1.1 eV\n# Wavelengths are in Angstrom\n${table((w, n, k) => [1e4 * w, n, k])}`,
  coral: `#index wave n k\n1 0.00 0.00 0.00\n${table((w, n, k, at) => [at + 2, w, n, k])}`,
  virga: table((w, n, k, at) => [at + 1, w, n, k]),
  virgaWavenumber: table((w, n, k) => [1e4 / w, w, n, k]),
  optool: `# Test dust\n* measured\n! from 400 nm\n3 3.01\n${PLAIN}`,
  ddscat: `Test dust\n1 2 3 0 0 = columns\nwave(um) Re(n) Im(n)\n${PLAIN.replace('0.5\n', '0.5 Smith 1998\n')}`,
  ddscatBoth: `Test dust\n1 4 5 2 3\nwave eps_1 eps_2 Re(n) Im(n)\n${table((w, n, k) => [w, n * n - k * k, 2 * n * k, 9, 9])}`,
  ddscatElectronvolts: `Test dust\n-1 0 0 -2 3 = columns\nE eps_1-1 eps_2\n${table((w, n, k) => [energy(w), n * n - k * k - 1, 2 * n * k])}`,
  ddscatLessOne: `Test dust\n1 2 -3 0 0 = columns\nwave n-1 k\n${table((w, n, k) => [w, n - 1, k])}`,
  draine: `Test dust\n0.1 = radius (micron)\n3 = rows\nwave(um) eps_1-1 eps_2 Re(n)-1 Im(n)\n${table((w, n, k) => [w, n * n - k * k - 1, 2 * n * k, n - 1, k])}`,
  permittivityLessOne: `w(micron) Re(eps-1) Im(eps)\n${table((w, n, k) => [w, n * n - k * k - 1, 2 * n * k])}`,
  lessOne: `# lambda [mu]  n - 1  k\n${table((w, n, k) => [w, n - 1, k])}`,
  conjugate: table((w, n, k) => [w, n, -k]),
  uncertain: `wl n k\n${PLAIN.replace(/ \S+/g, '$& ± 0.01')}`,
  labelled: `sample wl n source k\n${PLAIN.replace(/^(.+) (\S+)$/gm, 'A $1 Smith $2')}`,
  labelledWithoutHeader: PLAIN.replace(/^(?=.)/gm, 'dust '),
  opac: `# size distribution: lognormal\n# wavelength ext.coef ref.real ref.imag\n# [um] [1/km]\n${table((w, n, k) => [w, 7, n, -k]).replace(/^(?=.)/gm, '# ')}# volume phase function [1/km]:\n0 1 2 3 4\n`,
  twoBlocks: `wl n\n${table((w, n) => [w, n])}\nwl k\n0.3 0.0\n0.6 0.375\n0.7 0.25\n0.9 0.0\n`,
};

export const DATABASE_FILE = `REFERENCES: "A test"
DATA:
  - type: tabulated nk
    data: |
${PLAIN.replace(/^(?=.)/gm, '        ')}PROPERTIES:
  thermal_dispersion:
    - type: formula A
`;

const outsideComments = (text: string, change: (line: string) => string): string =>
  text.replace(/^[^#*!\n].*$/gm, change);
const separated = (text: string, separator: string): string =>
  outsideComments(text, (line) => line.trim().replace(/ +/g, separator));

/** Ways to save any text. */
export const ENCODINGS: Record<string, (text: string) => string | Buffer> = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'in UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'in UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'in a Windows code page': (text) => Buffer.from(`# Müller, 25 °C\n${text}`, 'latin1'),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'without its last newline': (text) => text.trimEnd(),
  'with blank rows': (text) => text.replaceAll('\n', '\n\n'),
  'in capitals': (text) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
  'with Fortran exponents': (text) => text.replace(/(\d\.\d+)(?=\s)/g, '$1D+00'),
};

/** Ways to save a table. */
export const SAVINGS: typeof ENCODINGS = {
  ...ENCODINGS,
  'with tabs': (text) => separated(text, '\t'),
  'with commas': (text) => separated(text, ','),
  'with commas and spaces': (text) => separated(text, ', '),
  'with semicolons and decimal commas': (text) => separated(text, ';').replace(/(\d)\.(\d)/g, '$1,$2'),
  'with tabs and decimal commas': (text) => separated(text, '\t').replace(/(\d)\.(\d)/g, '$1,$2'),
  'with quoted decimal commas': (text) =>
    outsideComments(separated(text, '","'), (line) => `"${line}"`).replace(/(\d)\.(\d)/g, '$1,$2'),
  'padded by a spreadsheet': (text) => `${outsideComments(separated(text, ','), (line) => `${line},,`)},,,\n`,
  'with comments': (text) => text.replaceAll('\n', '\n# a remark, 1 2 3\n'),
  'under a title': (text) => `Measured 2024-01-05 12:30\n\n${text}`,
  'with typographic signs': (text) => text.replaceAll(' -', ' −').replaceAll(' ', '\u00a0'),
};

const SPLINTERS = [
  '',
  '\n',
  ' ',
  ',',
  ';',
  '-',
  '.',
  '0',
  '9',
  '1e999',
  '1e-320',
  '99999999999',
  'NaN',
  '"',
  '#',
  '\0',
  'ÿ',
  '(',
  ': ',
  '*a',
  '[',
];

/** One of the samples, with a few stretches replaced and perhaps the end cut off. */
export const mangled = (samples: Buffer[]): fc.Arbitrary<Buffer> =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(9999), fc.nat(4), fc.constantFrom(...SPLINTERS)), {
        minLength: 1,
        maxLength: 4,
      }),
      fc.option(fc.nat(9999), { freq: 2 }),
    )
    .map(([sample, edits, end]) =>
      edits
        .reduce((bytes, [place, length, splinter]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([
            bytes.subarray(0, at),
            Buffer.from(splinter, 'latin1'),
            bytes.subarray(at + length),
          ]);
        }, sample)
        .subarray(0, end ?? undefined),
    );
