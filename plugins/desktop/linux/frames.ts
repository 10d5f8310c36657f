import { messageOf, UserError } from 'inroad';
import { type Element, NotYet } from '../helper/system.js';
import { ACCESSIBLE, ATSPI, childrenOf, readAccessible, STATE, statesOf } from './accessible.js';
import { type Address, Bus, lastingBus, sessionBus } from './bus.js';

/** A window as AT-SPI sees it. */
export interface Frame {
  readonly title: string;
  readonly pid: number;
  readonly active: boolean;
  root(): Promise<Element>;
}

interface Application {
  readonly bus: Bus;
  readonly at: Address;
  readonly pid: number;
}

const REGISTRY: Address = ['org.a11y.atspi.Registry', '/org/a11y/atspi/accessible/root'];
/** How long a program that was not asked for may hold up the search. */
const BYSTANDER_MS = 500;

const accessibilityBus = lastingBus(
  async () =>
    process.env.AT_SPI_BUS_ADDRESS ||
    (await sessionBus()).call<string>(['org.a11y.Bus', '/org/a11y/bus'], 'org.a11y.Bus.GetAddress'),
);

/** Asks only the bus and the registry, so a frozen program delays nothing here. */
export async function applications(): Promise<Application[]> {
  try {
    const bus = await accessibilityBus();
    const all = await bus.call<Address[]>(REGISTRY, `${ACCESSIBLE}.GetChildren`);
    return await Promise.all(all.map(async (at) => ({ bus, at, pid: await bus.pidOf(at[0]).catch(() => 0) })));
  } catch (error) {
    throw new UserError(
      `The desktop's accessibility service is out of reach (${messageOf(error)}). Install at-spi2-core, and start Inroad from within your desktop.`,
    );
  }
}

const direct: Bus[] = [];

/**
 * GTK 3 serves nothing more on a connection until the press that came by it has been handled, which for a button
 * that opens a dialog is when the dialog closes. So each request has a connection of its own, where one is offered.
 */
async function ownConnection({ bus, at }: Application): Promise<Bus> {
  try {
    const own = new Bus(await bus.call<string>(at, `${ATSPI}.Application.GetApplicationBusAddress`), true);
    direct.push(own);
    await own.call(at, `${ACCESSIBLE}.GetRole`);
    return own;
  } catch {
    return bus;
  }
}

export function closeConnections(): void {
  for (const bus of direct.splice(0)) bus.close();
}

async function framesOf({ bus, at, pid }: Application): Promise<Frame[]> {
  const read = async (frame: Address): Promise<Frame[]> => {
    const [title, is] = await Promise.all([bus.get<string>(frame, ACCESSIBLE, 'Name'), statesOf(bus, frame)]);
    async function root(): Promise<Element> {
      const element = await readAccessible(await ownConnection({ bus, at, pid }), frame).catch(() => undefined);
      if (!element) throw new NotYet('That window has closed. Open it and try again.');
      return element;
    }
    return is(STATE.visible) ? [{ title, pid, active: is(STATE.active), root }] : [];
  };
  const frames = await childrenOf(bus, at).catch(() => []);
  return (await Promise.all(frames.map((frame) => read(frame).catch(() => [])))).flat();
}

/** The windows of whichever of these programs answer promptly. */
export async function promptFrames(programs: readonly Application[]): Promise<Frame[]> {
  const late = new Promise<Frame[]>((resolve) => setTimeout(resolve, BYSTANDER_MS, []));
  return (await Promise.all(programs.map((program) => Promise.race([framesOf(program), late])))).flat();
}

/** The controls of an X window. A sandboxed program's process id is not the one on the bus, so its title is tried. */
export async function rootOf({ pid, title }: { pid: number; title: string }): Promise<Element> {
  const all = await applications();
  const own = (await Promise.all(all.filter((program) => program.pid === pid).map(framesOf))).flat();
  const titled = (frames: Frame[]) => frames.find((frame) => frame.title === title && title !== '');
  const frame =
    own.length > 0 ? (titled(own) ?? own.find(({ active }) => active) ?? own[0]) : titled(await promptFrames(all));
  if (frame) return frame.root();
  throw new NotYet(
    'That program does not name its controls. Start a Qt one with QT_LINUX_ACCESSIBILITY_ALWAYS_ON=1 and an Electron one with --force-renderer-accessibility, or click at a position.',
  );
}
