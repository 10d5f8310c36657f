// A desktop with an accessibility bus and real GTK programs. Each part ends with the test that started it.
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { startBus, startProgram } from './session.js';
import { eventually, needPackages, root, tempFolder } from './system.js';
import { startXvfb } from './xvfb.js';

export const needGtk = () =>
  needPackages('dbus-daemon', 'libglib2.0-bin', 'at-spi2-core', 'python3-gi', 'gir1.2-gtk-3.0', 'openbox', 'x11-utils');

export const PATIENCE = 30_000;

export async function startGtkDesktop({ manager = true } = {}) {
  const x = await startXvfb();
  onTestFinished(() => x.stop());
  const bus = await startBus();
  const home = tempFolder();
  const env = {
    ...x.env,
    ...bus.env,
    HOME: home,
    XDG_RUNTIME_DIR: home,
    GSETTINGS_BACKEND: 'memory',
    LC_ALL: 'C.UTF-8',
  };
  // In a group of its own, with the bus and the registry that it starts.
  startProgram('/usr/libexec/at-spi-bus-launcher', ['--launch-immediately'], { env, detached: true });
  if (manager) startProgram('openbox', [], { env });
  await eventually(() => {
    expect(x.run('xprop', '-root', 'AT_SPI_BUS')).toContain('unix:');
    if (manager) expect(x.run('xprop', '-root', '_NET_SUPPORTING_WM_CHECK')).toContain('window id');
  }, PATIENCE);

  /** See launcher.py. `heard` holds the lines that it has printed. */
  async function openLauncher(name = 'launcher', title = 'Game Launcher') {
    const script = join(root, 'test', 'support', 'launcher.py');
    const child = startProgram('/usr/bin/python3', [script, name, title], { env, stdio: ['ignore', 'pipe', 'ignore'] });
    const heard = [];
    createInterface(child.stdout).on('line', (line) => heard.push(line));
    const search = () => x.xdotool('search', '--onlyvisible', '--name', `^${title}$`).trim();
    const id = await eventually(search, PATIENCE);
    if (manager) await eventually(() => expect(x.xdotool('getactivewindow').trim()).toBe(id), PATIENCE);
    return { id, child, heard, hears: (line) => eventually(() => expect(heard.at(-1)).toBe(line), PATIENCE) };
  }

  return { x, bus, env, openLauncher };
}
