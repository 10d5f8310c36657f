import { readFileSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf, once, UserError } from 'inroad';
import { library } from '../helper/native.js';
import type { System, TopWindow } from '../helper/system.js';
import { sessionBus } from './bus.js';
import { Clipboard } from './clipboard.js';
import { applications, closeConnections, type Frame, promptFrames, rootOf } from './frames.js';
import { Screen } from './screen.js';

const libc = library('libc.so.6', { prctl: 'int (int, long, long, long, long)' });
const PR_SET_PDEATHSIG = 1;
const SIGKILL = 9;
const INTERPRETER = /^(python[\d.]*|java|mono|dotnet|node|gjs|electron|wine.*)$/;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A script or a Windows game goes by its own name, and only then by that of the interpreter that runs it. */
function programOf(pid: number, classes: readonly string[] = []): Pick<TopWindow, 'names' | 'path'> {
  const path = attempt(() => readlinkSync(`/proc/${pid}/exe`)) ?? '';
  const short = attempt(() => readFileSync(`/proc/${pid}/comm`, 'utf8').trim()) ?? '';
  // The kernel cuts its name for a process to 15 characters.
  const own = basename(path).startsWith(short) ? basename(path) : short;
  const names = INTERPRETER.test(own) ? [...classes, own] : [own, ...classes, basename(path)];
  return { path, names: names.filter((name) => name !== '') };
}

function xWindows(screen: Screen): TopWindow[] {
  const active = screen.active();
  return screen.windows().map((id) => {
    const { title, pid, classes } = screen.describe(id);
    return {
      ...programOf(pid, classes),
      title,
      pid,
      active: id === active,
      box: () => screen.box(id),
      focus: () => screen.focus(id),
      capture: () => screen.capture(screen.box(id)),
      root: () => rootOf({ pid, title }),
    };
  });
}

function waylandWindow(frame: Frame): TopWindow {
  const refuse = (): never => {
    throw new UserError(
      'Wayland does not let Inroad raise, locate or picture that window. Bind alt+tab, or start the program under XWayland.',
    );
  };
  return { ...frame, ...programOf(frame.pid), box: refuse, focus: refuse, capture: refuse };
}

let lastNotice = 0;

async function notify(text: string, duration: number): Promise<void> {
  const bus = await sessionBus();
  const service = 'org.freedesktop.Notifications';
  // The text is the summary, since a body is read as markup.
  const notice = ['Inroad', lastNotice, '', text, '', [], [], Math.round(duration)];
  lastNotice = await bus.call(
    [service, '/org/freedesktop/Notifications'],
    `${service}.Notify`,
    'susssasa{sv}i',
    ...notice,
  );
}

/** KDE Plasma passes X's clipboard on only while an XWayland window is in front. Its own can be set at any time. */
async function copyThroughKlipper(text: string): Promise<void> {
  const bus = await sessionBus();
  await bus.call(['org.kde.klipper', '/klipper'], 'org.kde.klipper.klipper.setClipboardContents', 's', text);
}

export function linuxSystem(): System {
  // The kernel then ends this process with the router, even while it is blocked in a call.
  attempt(() => libc.prctl(PR_SET_PDEATHSIG, SIGKILL, 0, 0, 0));
  const screen = once(() => new Screen());
  const clipboard = once(() => new Clipboard());
  const problemWith = (use: () => unknown): Promise<string> => (async () => use())().then(() => '', messageOf);
  return {
    async windows() {
      if (!process.env.WAYLAND_DISPLAY) return xWindows(screen());
      const known = attempt(() => xWindows(screen())) ?? [];
      const programs = await applications().catch((error: unknown) => (known.length > 0 ? [] : Promise.reject(error)));
      const native = programs.filter(({ pid }) => !known.some((window) => window.pid === pid));
      return [...known, ...(await promptFrames(native)).map(waylandWindow)];
    },
    monitors: () => screen().monitors(),
    capture: (area) => screen().capture(area),
    tidy: closeConnections,
    async copy(text) {
      const copied = process.env.WAYLAND_DISPLAY && (await problemWith(() => copyThroughKlipper(text))) === '';
      if (!copied) clipboard().copy(text);
    },
    show: async (text, duration) => (await problemWith(() => notify(text, duration))) === '',
    problems: async () => ({ controls: await problemWith(applications), screen: await problemWith(screen) }),
  };
}
