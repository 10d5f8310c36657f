// Runs in Windows Node: calls functions that a test sends over loopback, with the drivers to hand.
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { openLive } from 'inroad/testing';
import { keyboard, mouse } from '../../src/drivers/inputs/keyboard-mouse/index.ts';
import { pc } from '../../src/drivers/outputs/pc/index.ts';
import { user32 } from '../../src/platform/windows/dll.ts';

const drivers = { keyboard, mouse, pc };
const scope = {
  drivers,
  user32,
  async open(type, options = {}) {
    scope[type] = openLive(drivers[type], options);
    while (scope[type].health().state === 'connecting') await new Promise((resolve) => setTimeout(resolve, 10));
    return scope[type].health();
  },
};

const socket = connect(Number(process.argv[2]), '127.0.0.1');
for await (const line of createInterface(socket)) {
  const [source, argument] = JSON.parse(line);
  const result = await new Function(`return ${source}`)()(scope, argument);
  socket.write(`${JSON.stringify(result ?? null)}\n`);
}
