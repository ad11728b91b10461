import { defineConfig } from 'vitest/config';

// A zone with clock changes and a half-hour offset, so that nothing passes by leaning on the machine's own.
const env = { TZ: 'America/St_Johns' };

/** These suites start processes of their own, so they run one file at a time, on a finished build. */
const SYSTEM = ['tests/{browser,backend,iotdb,package}/**/*.test.ts'];

export default defineConfig({
  test: {
    coverage: {
      include: ['src/**/*.{ts,tsx}'],
      exclude: ['src/kernels/{assembly,generated}/**'],
      reporter: ['text-summary', 'html'],
    },
    projects: [
      { test: { name: 'unit', env, include: ['tests/**/*.test.ts'], exclude: SYSTEM, testTimeout: 60_000 } },
      {
        test: {
          name: 'system',
          env,
          include: SYSTEM,
          fileParallelism: false,
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
