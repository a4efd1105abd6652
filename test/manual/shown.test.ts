import { isShownOutput } from './shown';

const PRINTED = 'radius  0.2\nqExt    2.37421\ncExtError  0.0028\nconverged  yes\n';

test.each([
  ['…\nqExt 2.3745\n…', true],
  ['radius 0.2\n…\ncExtError 0.00300\nconverged yes', true],
  ['…\nqExt 2.3800\n…', false],
  ['…\nqSca 2.37421\n…', false],
  ['…\ncExtError 0.00400\n…', false],
  ['radius 0.3\n…', false],
  ['radius 0.2\nconverged yes', false],
  ['…\nconverged no', false],
])('%j against a real output is %s', (shown, expected) => {
  expect(isShownOutput(shown, PRINTED)).toBe(expected);
});
