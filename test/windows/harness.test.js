import { afterAll, beforeAll, expect, test } from 'vitest';
import { openPty } from '../support/pty.js';
import { startWine } from '../support/wine.js';

let wine;
beforeAll(async () => {
  wine = await startWine();
});
afterAll(() => wine?.stop());

test('a key that a killed program held stays down, as on Windows', async () => {
  const script = (flags) => `
    import { user32 } from './src/platform/windows/dll.ts';
    user32('void __stdcall keybd_event(uint8_t, uint8_t, uint32_t, uintptr_t)')(0x57, 0x11, ${flags}, 0);
    console.log(process.platform);
    if (${flags} === 0) setInterval(() => {}, 1000);`;
  const holder = wine.script(script(0));
  await holder.printed('win32');
  expect(wine.nodeProcesses().map(({ pid }) => pid)).toEqual([holder.pid]);
  await holder.stop('SIGKILL');
  expect(await wine.keysDown()).toEqual([0x57]);
  await wine.script(script(2)).output();
  expect(await wine.keysDown()).toEqual([]);
});

test('a pty is a COM port', async () => {
  const pty = openPty();
  const reader = wine.script(`
    import { SerialPort } from 'serialport';
    const port = new SerialPort({ path: '${wine.comPort(pty)}', baudRate: 9600 }, (error) => console.log(error ?? 'open'));
    port.on('data', (data) => process.stdout.write(data));`);
  await reader.printed('open');
  pty.write('K:01\n');
  await reader.printed('K:01');
});
