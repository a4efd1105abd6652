module.exports = {
  ...require('./jest.config.js'),
  roots: ['<rootDir>/test/system'],
  testPathIgnorePatterns: [],
  // These tests compile, start daemons and measure memory; side by side they would disturb each other.
  maxWorkers: 1,
  testTimeout: 900_000,
};
