import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { builtInLayout, KEYBOARD_AND_MOUSE_CONTROLS, Typist } from 'inroad';
import { checkContract } from 'inroad/testing';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { smartKeyboard } from '../../plugins/smartkeyboard/index.ts';
import { literalMessages, readMessage } from '../../plugins/smartkeyboard/protocol.ts';
import { arrives, openListener, taken } from './support.js';

const ZEROS = `${'A'.repeat(43)}=`;
const token_hash = '9e6291970cb44dd94008c79bcaf9d86f18b4b49ba5b2a04781db7199ed3b9e4e';

/** Sends the token and then `eager`, without waiting for the answer. */
async function logIn({ port }, token = ZEROS, ...eager) {
  const client = new WebSocket(`ws://127.0.0.1:${port}/sendkeys`);
  onTestFinished(() => client.terminate());
  const closed = once(client, 'close');
  await once(client, 'open');
  for (const message of [token, ...eager]) client.send(message);
  return { client, closed, answer: String(await once(client, 'message').then(([data]) => data)) };
}

test('keeps the contract', () => {
  expect(checkContract(smartKeyboard)).toEqual([]);
});

test.each([
  ['{KEYDWN}A{KB_MSG}{KEYUP}A{KB_MSG}hi', '+a -a +h -h +i -i'],
  ['{KEYDWN}a{KEYUP}a{KEYDWN}b', '+a -a +b'],
  ['{KEYDOXDOTOOL}:é', '"é"'],
  ['{KEYDOXDOTOOL}:a\tb{KB_MSG}{KEYDOXDOTOOL}:', '"a" +tab -tab "b" +enter -enter'],
  ['', '+enter -enter'],
  ['{KB_MSG}A\b', '+shift +a -a -shift +backspace -backspace'],
  ['{KEYDWN}L_SHIFT{KB_MSG}{KEYHLD}L_SHIFT{KB_MSG}{KEYDWN}BS{KB_MSG}{KEYUP}L_SHIFT', '+shift +backspace -shift'],
  [
    '{KEYDOXTOOLKEY}:ctrl+c Prior Super_L+plus',
    '+ctrl +c -c -ctrl +pageup -pageup +win +shift +equals -equals -shift -win',
  ],
  ['{KEYDOXTOOLKEY}:ctrl+nonsense{KB_MSG}a', '+a -a'],
])('reads %j', async (message, expected) => {
  const bench = await openListener(smartKeyboard, { token_hash });
  expect((await logIn(bench, ZEROS, message)).answer).toBe('authenticated');
  await arrives(bench, expected);
});

test('a wrong token, another path and a web page type nothing', async () => {
  const bench = await openListener(smartKeyboard);
  for (const token of [ZEROS, '']) {
    const { answer, closed } = await logIn(bench, token, 'a');
    await closed;
    expect(answer).toBe('invalid token');
  }
  const refusal = async (path, options) =>
    (await once(new WebSocket(`ws://127.0.0.1:${bench.port}${path}`, options), 'error'))[0].message;
  expect(await refusal('/')).toContain('404');
  expect(await refusal('/sendkeys', { origin: 'https://example.com' })).toContain('403');
  expect(taken(bench)).toBe('');
});

test('the token is made once, kept private, and replaced without a restart', async () => {
  const bench = await openListener(smartKeyboard);
  const [token] = await bench.command('token');
  expect(Buffer.from(token, 'base64')).toHaveLength(32);
  expect(await bench.command('token')).toEqual([token]);
  if (process.platform !== 'win32') expect(statSync(join(bench.home, 'data/smartkeyboard/token')).mode & 0o77).toBe(0);
  expect((await logIn(bench, token)).answer).toBe('authenticated');
  const [next] = await bench.command('token', 'new');
  expect([(await logIn(bench, token)).answer, (await logIn(bench, next)).answer]).toEqual([
    'invalid token',
    'authenticated',
  ]);
});

test('a client that vanishes or sends too much lets go of its own keys only', async () => {
  const bench = await openListener(smartKeyboard, { token_hash });
  await logIn(bench, ZEROS, '{KEYDWN}L_CTRL');
  await arrives(bench, '+ctrl');
  for (const misbehave of [(client) => client.terminate(), (client) => client.send('a'.repeat(70_000))]) {
    const { client } = await logIn(bench, ZEROS, '{KEYDWN}W');
    await arrives(bench, '+w');
    misbehave(client);
    await arrives(bench, '-w');
  }
});

test('a file is typed as text, markers too, unless they are asked for', async () => {
  const bench = await openListener(smartKeyboard, { type_as: 'text' }, { 'keys.txt': '{KEYDWN}W\r\n' });
  await bench.command('type', join(bench.home, 'keys.txt'));
  await arrives(bench, '"{" "KEYDWN}W" +enter -enter');
  await bench.command('type', '--markers', join(bench.home, 'keys.txt'));
  await arrives(bench, '+w -w');
});

test.runIf(process.platform === 'linux').each([[[]], [['--markers']]])(
  'a named pipe outlives its writers, until the router stops %j',
  async (flags) => {
    const bench = await openListener(smartKeyboard);
    const pipe = join(bench.home, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const ended = bench.command('type', pipe, ...flags).catch((error) => error.message);
    for (const letter of 'ab') {
      await writeFile(pipe, letter + (flags.length > 0 ? '\n' : ''));
      await arrives(bench, `+${letter} -${letter}`);
    }
    bench.close();
    expect(await ended).toContain('The router has stopped');
  },
);

test("every name that GoSmartKeyboard's raw capture sends is a key", () => {
  const names = `ESC - = BS TAB [ ] ENTER L_CTRL ; ' \` L_SHIFT \\ , . / R_SHIFT * L_ALT SPACE CAPS_LOCK F12 NUM_LOCK
    SCROLL_LOCK HOME UP_8 PGUP_9 LEFT_4 RT_ARROW_6 + END_1 DOWN PGDN_3 INS DEL R_ENTER R_CTRL PRT_SCR R_ALT UP PGUP
    LEFT RIGHT END PGDN INSERT PAUSE SUPER`.split(/\s+/);
  const typist = new Typist(builtInLayout('us'));
  expect(names.filter((name) => readMessage(`{KEYDWN}${name}`, typist).unknownKey)).toEqual([]);
});

test('any message gives known controls, and literal messages never hold a marker', () => {
  const typist = new Typist(builtInLayout('de'));
  const piece = fc.oneof(
    fc.constantFrom('{KB_MSG}', '{KEYDWN}', '{KEYUP}', '{KEYDOXTOOLKEY}:', '+', 'ctrl', '__proto__'),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      const controls = readMessage(text, typist).steps.flatMap((step) => step.tap ?? step.down ?? step.up ?? []);
      expect(controls.filter((control) => KEYBOARD_AND_MOUSE_CONTROLS[control]?.kind !== 'button')).toEqual([]);
      expect(literalMessages(text).join('')).toBe(text);
      expect(literalMessages(text).filter((message) => /\{./s.test(message))).toEqual([]);
    }),
  );
});

test("a key's auto-repeat does not press it again after a cancel", async () => {
  const bench = await openListener(smartKeyboard, { token_hash });
  const { client } = await logIn(bench, ZEROS, '{KEYDWN}W');
  await arrives(bench, '+w');
  bench.device.cancel();
  await arrives(bench, '-w');
  for (const message of ['{KEYHLD}W', 'a', '{KEYUP}W', '{KEYDWN}W']) client.send(message);
  await arrives(bench, '+a -a +w');
});
