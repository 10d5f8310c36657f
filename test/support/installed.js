// What the tests of each way to install ask alike.
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { addressOf } from './service.js';

export function megabytesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)));
  return files.reduce((bytes, stats) => bytes + (stats.isFile() ? stats.size : 0), 0) / 1e6;
}

/** The router that has this home serves the dashboard, and each script and style that it names. */
export async function expectDashboard(home) {
  const address = `http://127.0.0.1:${addressOf(home).port}/`;
  const page = await (await fetch(address)).text();
  const parts = [...page.matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)].map(([, path]) => new URL(path, address));
  expect(await Promise.all(parts.map(async (url) => (await fetch(url)).status))).toEqual([200, 200]);
}
