// Ways to work the desktop plugin's two drivers as their users do.
import { execFileSync } from 'node:child_process';
import { request } from 'node:http';
import { afterAll, beforeAll, vi } from 'vitest';

/**
 * A client of the Geisterhand API on a port that the test chose. A body makes it a POST, sent with the content type
 * that `curl -d` gives. Resolves to `{ status, body }`.
 */
export function geisterhandAt(port) {
  return (path, body, { headers, signal } = {}) =>
    new Promise((resolve, reject) => {
      const method = body === undefined ? 'GET' : 'POST';
      const type = body === undefined ? {} : { 'content-type': 'application/x-www-form-urlencoded' };
      const options = { host: '127.0.0.1', port, path, method, signal, agent: false, headers: { ...type, ...headers } };
      const sent = request(options, async (response) => {
        resolve({ status: response.statusCode, body: JSON.parse(Buffer.concat(await response.toArray())) });
      });
      sent.on('error', reject).end(typeof body === 'string' ? body : JSON.stringify(body));
    });
}

/** An element of an accessibility tree, followed by all that it holds. */
export const flatten = (element) => [element, ...(element.children ?? []).flatMap(flatten)];

/** Keeps the helper processes that this file's tests start away from the developer's own desktop. */
export function withoutDesktop() {
  beforeAll(() => {
    const names = ['DISPLAY', 'WAYLAND_DISPLAY', 'DBUS_SESSION_BUS_ADDRESS', 'AT_SPI_BUS_ADDRESS', 'XDG_RUNTIME_DIR'];
    for (const name of names) vi.stubEnv(name, undefined);
  });
  afterAll(() => vi.unstubAllEnvs());
}

/** Decodes a PNG or JPEG with Netpbm, which uses libpng and libjpeg. */
export function decode(format, bytes) {
  const output = execFileSync(`${format}topnm`, { input: bytes, maxBuffer: 1 << 26, stdio: 'pipe' });
  const [header, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(output.toString('latin1', 0, 30));
  return { width: Number(width), height: Number(height), rgb: output.subarray(header.length) };
}
