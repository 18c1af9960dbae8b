import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Packages resolve to each other's sources, so unit tests need no build.
  ssr: { resolve: { conditions: ['@tickframe/source', 'node', 'import', 'default'] } },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.{ts,tsx}', 'scripts/test/*.test.ts'],
    execArgv: ['--expose-gc'],
    testTimeout: 120_000,
  },
});
