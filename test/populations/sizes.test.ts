import { parseDistribution } from '../../lib';
import { checkedSizes } from '../../lib/populations/sizes';
import { scratchFolder } from '../scratch';
import { expectNear } from './support';

const file = scratchFolder();
const moment = (text: string, power: number) =>
  checkedSizes(parseDistribution(text)).total((radius) => radius ** power);
const rising = (start: number, count: number) =>
  Array.from({ length: count }, (_, i) => start + i).reduce((product, factor) => product * factor, 1);

test.each<[string, (j: number) => number]>([
  ...[1.000001, 1.5, 4].map((width): [string, (j: number) => number] => [
    `lognormal:0.3,${width},number=7`,
    (j) => 7 * 0.3 ** j * Math.exp((j * Math.log(width)) ** 2 / 2),
  ]),
  ...[1e-6, 0.1, 0.499].map((variance): [string, (j: number) => number] => [
    `gamma:2,${variance}`,
    (j) => (2 * variance) ** j * rising(1 / variance - 2, j),
  ]),
  ['modified-gamma:70nm,2,0.5', (j) => (0.07 / 16) ** j * rising(6, 2 * j)],
  [
    'power:3,1nm,1mm',
    (j) => (j === 2 ? Math.log(1e6) : (1e3 ** (j - 2) - 1e-3 ** (j - 2)) / (j - 2)) / ((1e6 - 1e-6) / 2),
  ],
  ['power:0,0,2', (j) => 2 ** j / (j + 1)],
  ['discrete:1@2,3@1,1@1', (j) => 3 + 3 ** j],
])('the moments of %s are those of its formula', (text, truth) => {
  for (const power of [0, 1, 2, 3, 4]) expectNear(moment(text, power), truth(power), 1e-9);
});

test('an amount is that between the limits, even far out in a tail', () => {
  expectNear(moment('lognormal:0.1,1.3,min=2,max=3,number=5', 0), 5, 1e-12);
  expectNear((4 / 3) * Math.PI * moment('volume-lognormal:2,2,max=1,volume=30', 3), 30, 1e-12);
});

test.each([
  ['r N\n1 2\n3 4\n', 6],
  ['# a comment\n# r dN/dlnr\n1 2\n100 4\n', 3 * Math.log(100)],
  ['"r","dN/dr"\r\n5,2\r\n1,2\r\n', 8],
  ['R\tdV/dlnr\n1\t1\n2\t1\n', (1 - 1 / 8) / (4 * Math.PI)],
])('the table %j is read', (content, number) => {
  expectNear(moment(file('sizes.txt', content), 0), number, 1e-10);
});

test.each([
  ['1 2\n3 4\n', /header/],
  ['D dN/dlogD\n1 2\n3 4\n', /Halve diameters/],
  ['r[nm] N\n1 2\n', /radius in µm/],
  ['r N\n1 2 3\n', /line 2/],
  ['r N\n1 -2\n', /0 or more/],
  ['r dN/dr\n1 2\n', /two radii/],
  ['r dN/dr\n1 2\n1 3\n', /two rows/],
])('the table %j is refused', (content, message) => {
  expect(() => parseDistribution(file('bad.txt', content))).toThrow(message);
});

test.each([
  ['lognormal:1,0.5', /exp\(s\) = 1.649/],
  ['lognormal:1,1', /above 1/],
  ['lognormal:1', /lacks its width/],
  ['lognormal:1,2,3', /no place/],
  ['lognormal:1,2,number=1,volume=1', /once/],
  ['lognormal:1,2,min=3,max=2', /below its max/],
  ['lognormal:1,1.01,min=100', /no particles/],
  ['lognormal:1,1000', /give a max/],
  ['power:3.5,0,1', /diverges.*min above 0/],
  ['power:3.5,1,inf', /diverge.*finite max/],
  ['gamma:1,0.5', /diverges.*below 0.5/],
  ['discrete:1@0', /no particles/],
  ['discrete:1', /r@N/],
  ['normal:1,2', /neither a distribution nor a file/],
])('%s is refused', (text, message) => {
  expect(() => parseDistribution(text)).toThrow(message);
});
