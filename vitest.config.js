import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

// These need Wine, a QEMU guest, an X server, Chromium, real games or the npm registry, and install what they lack.
const systemSuites = ['windows', 'linux', 'desktop', 'browser', 'install', 'games'];
const ownFolders = [...systemSuites, 'bench', 'fits', 'soak'].map((name) => `test/${name}/**`);

export default defineConfig({
  resolve: {
    alias: [
      { find: /^inroad$/, replacement: source('index.ts') },
      { find: /^inroad\/rxjs$/, replacement: source('rxjs.ts') },
      { find: /^inroad\/testing$/, replacement: source('testing/index.ts') },
    ],
  },
  test: {
    maxWorkers: 2,
    // Only what fails is named.
    slowTestThreshold: 600_000,
    // The guide must not reach for a real eye tracker on the computer that runs the tests.
    env: { INROAD_TRACKERS: '' },
    setupFiles: ['test/support/seed.js'],
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: [...ownFolders, '**/*.live.test.js'],
          testTimeout: 30_000,
        },
      },
      {
        // These start the built program, or wait on real time.
        extends: true,
        test: { name: 'live', include: ['test/**/*.live.test.js'], exclude: ownFolders, testTimeout: 60_000 },
      },
      // CI gives these only the time that other suites leave.
      { extends: true, test: { name: 'fits', include: ['test/fits/*.test.js'], testTimeout: 600_000 } },
      { extends: true, test: { name: 'soak', include: ['test/soak/*.test.js'], testTimeout: 0 } },
      {
        extends: true,
        test: {
          name: 'bench',
          include: ['test/bench/*.test.js'],
          globalSetup: 'test/bench/report.js',
          fileParallelism: false,
          testTimeout: 1_800_000,
        },
      },
      ...systemSuites.map((name) => ({
        extends: true,
        test: {
          name,
          include: [`test/${name}/**/*.test.js`],
          // A page's tests share nothing, and spend most of their time waiting for a player's pace.
          fileParallelism: name === 'browser',
          testTimeout: 120_000,
          hookTimeout: 600_000,
        },
      })),
    ],
  },
});
