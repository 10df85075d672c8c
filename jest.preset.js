const swc = {
  jsc: { target: 'es2022', parser: { syntax: 'typescript' } },
  module: { type: 'commonjs' },
};

module.exports = {
  testEnvironment: 'node',
  transform: { '\\.(ts|mjs)$': ['@swc/jest', swc] },
  // toml-eslint-parser ships only as an ES module.
  transformIgnorePatterns: ['/node_modules/(?!toml-eslint-parser/)', '<rootDir>/dist/'],
  moduleNameMapper: { '^@vp/([^/]+)/(.+)$': '<rootDir>/packages/$1/src/$2' },
  setupFiles: ['<rootDir>/tools/jest-setup.js'],
  // Generous, because no test is about time and CI machines are busy.
  testTimeout: 300_000,
};
