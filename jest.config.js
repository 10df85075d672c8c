module.exports = {
  ...require('./jest.preset'),
  roots: ['<rootDir>/packages', '<rootDir>/e2e'],
  testMatch: ['**/*.test.ts'],
  maxWorkers: '100%',
};
