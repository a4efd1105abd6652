module.exports = {
  testEnvironment: 'node',
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['<rootDir>/test/system/'],
  transform: { '\\.ts$': ['ts-jest', { diagnostics: false }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  // Globals are slow to reach from jest's sandbox, and numeric loops reach for Math constantly.
  sandboxInjectedGlobals: ['Math'],
  // Jest would take one worker on two cores, and dozens on a server, where each solve takes all the cores too.
  maxWorkers: 2,
  testTimeout: 120_000,
};
