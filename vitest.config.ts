import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 150_000,
    hookTimeout: 60_000,
    // Scenarios spend most of their time waiting for other processes.
    maxWorkers: 4,
    expect: { poll: { timeout: 40_000, interval: 120 } },
    unstubEnvs: true,
  },
});
