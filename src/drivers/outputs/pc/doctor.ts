import { firstValueFrom } from 'rxjs';
import { hostSystem, inX11 } from '../../../platform/host.js';
import { uinputProblem } from '../../../platform/linux/uinput.js';
import { injector } from '../../../platform/windows/input/injector.js';
import { messageOf } from '../../../signals/health.js';
import { LiveScheduler } from '../../../signals/live-scheduler.js';
import type { Finding } from '../../contract.js';
import { connectXServer } from './x-server.js';

const subject = 'Keys and mouse out';

async function linuxFindings(): Promise<Finding[]> {
  const problem = uinputProblem();
  const hasX = await firstValueFrom(connectXServer(process.env, new LiveScheduler())).then(Boolean, () => false);
  const xWillDo = hasX && inX11(process.env);
  if (!problem) {
    const works: Finding = { subject, status: 'ok', message: 'uinput works.' };
    const message = 'Outside X11, text can be typed only once the profile names your keyboard layout.';
    const fix = 'Add "outputs: { pc: { type: pc, layout: us } }", with your own layout in place of us.';
    return xWillDo ? [works] : [works, { subject: 'Typing text', status: 'note', message, fix }];
  }
  const withX = xWillDo ? 'XTEST is used instead, and works.' : 'XTEST reaches only X programs under Wayland.';
  const message = `uinput cannot be used. ${hasX ? withX : 'There is no X server with XTEST either.'}`;
  return [{ subject, status: xWillDo ? 'note' : 'problem', message, fix: problem.message }];
}

export async function pcFindings(): Promise<Finding[]> {
  try {
    if (hostSystem() === 'linux') return await linuxFindings();
    const { length } = injector.monitors();
    const message = `SendInput is ready, with ${length === 1 ? '1 monitor' : `${length} monitors`}. It cannot reach a game that runs as administrator unless Inroad does too.`;
    return [{ subject, status: 'ok', message }];
  } catch (error) {
    return [{ subject, status: 'problem', message: 'Keys and mouse cannot be sent.', fix: messageOf(error) }];
  }
}
