import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// A folder of lib/ may import only from the rows above its own.
const layers = [
  ['math'],
  ['kernels'],
  ['materials'],
  ['geometry'],
  ['mie'],
  ['mmf', 'tmatrix', 'acoustics'],
  ['illumination'],
  ['dda'],
  ['dipoles'],
  ['populations'],
  ['formats'],
  ['compare', 'sweep'],
  ['plot'],
  ['cli'],
];

const layerRules = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const banned = [...layers.slice(depth).flat(), 'index', 'exports'].filter((other) => other !== folder);
    const regex = `^(\\.\\./)+(${banned.join('|')})(/|\\.js$|$)`;
    const message = `lib/${folder} may import only from the layers above it; see docs/architecture.md.`;
    return {
      files: [`lib/${folder}/**/*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
    };
  }),
);

export default tseslint.config(
  { ignores: ['build', 'dist', 'coverage'] },
  js.configs.recommended,
  ...tseslint.configs.strict,
  {
    files: ['lib/**/*.{ts,mts}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    rules: { 'no-undef': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
  ...layerRules,
);
