import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Node gives libraries the CommonJS build of graphql, and a schema from one build is refused by the other.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: ['test/support/buildPage.ts', 'test/support/globalSetup.ts'],
    // Test files start servers of their own, and many at once would use up the one database's connections.
    maxWorkers: Math.min(4, Math.ceil(availableParallelism() / 2)),
    // Generous, since no test measures speed and a busy machine must not fail one.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 50 } },
  },
});
