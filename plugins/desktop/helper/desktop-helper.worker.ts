// The process that talks to other programs. It answers one request at a time, and is killed if one takes too long.
import { messageOf, UserError } from 'inroad';
import { linuxSystem } from '../linux/system.js';
import { windowsSystem } from '../windows/system.js';
import { operationsOn, type Reply, type Request } from './operations.js';
import { NotYet } from './system.js';

const system = process.platform === 'win32' ? windowsSystem() : linuxSystem();
const operations = operationsOn(system);

async function answer({ operation, argument }: Request): Promise<Reply> {
  try {
    return { result: await operations[operation](argument as never) };
  } catch (error) {
    const advice = error instanceof UserError ? '' : '. Try again; if this stays, run "inroad doctor".';
    return { error: messageOf(error) + advice, notYet: error instanceof NotYet };
  } finally {
    system.tidy?.();
  }
}

const reply = (message: Reply): void => void process.send?.(message);

// Not exit(), which would wait for a call that is still blocked on another thread.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', (request: Request) => void answer(request).then(reply));
reply('ready');
