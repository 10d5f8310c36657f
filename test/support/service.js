import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { workerPids } from './processes.js';
import { inroad, startInroad } from './router.js';
import { eventually, tempFolder } from './system.js';

export const addressOf = (home) => ({
  ...JSON.parse(readFileSync(join(home, 'service.json'), 'utf8')),
  token: readFileSync(join(home, 'token'), 'utf8').trim(),
});

/** Calls the control API of the router that has this home. Resolves to the status and the parsed answer. */
export function callApi(home, path, { body, method = body ? 'POST' : 'GET', headers } = {}) {
  const { port, token } = addressOf(home);
  const all = Object.entries({ authorization: `Bearer ${token}`, ...headers }).filter(([, value]) => value);
  return new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, method, headers: Object.fromEntries(all), agent: false }, (response) =>
      text(response).then((json) => resolve({ status: response.statusCode, answer: JSON.parse(json) }), reject),
    )
      .on('error', reject)
      .end(typeof body === 'string' ? body : JSON.stringify(body));
  });
}

/** Ends whichever router has this home when the test ends, even one that outlived the command that started it. */
export function stopWithTest(home) {
  onTestFinished(async () => {
    // A router that has just been replaced routes presses before it has an address, and the command waits for it.
    expect(inroad(['stop'], { home }).stderr).toBe('');
    await eventually(() => expect(workerPids(home)).toEqual([]));
  });
}

/** Starts the service in the foreground on a new home that holds `files`, and waits until it is ready. */
export async function startService(files = {}, { env, home = tempFolder(files), port = 0 } = {}) {
  const running = startInroad(['start', '--foreground', '--port', String(port)], { home, env });
  const address = await eventually(
    () => /Dashboard: (\S+)/.exec(running.stderr)?.[1] ?? expect.fail(running.stderr),
    30_000,
  );
  const api = (path, body, method) => callApi(home, path, { body, method });
  const status = async () => (await api('/api/status')).answer;
  return Object.assign(running, {
    address,
    api,
    status,
    shows: (expected) => eventually(async () => expect(await status()).toMatchObject(expected)),
    file: (id) => join(home, 'profiles', `${id}.yaml`),
  });
}
