module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/system/'],
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // Globals are slow to reach from jest's sandbox, and numeric loops reach for Math constantly.
  sandboxInjectedGlobals: ['Math'],
  testTimeout: 120_000,
};
