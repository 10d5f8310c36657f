import { accessSync, constants } from 'node:fs';
import { distinctUntilChanged, map, Observable, Subscription, switchMap } from 'rxjs';
import { inX11 } from '../../../platform/host.js';
import { type Echo, echo } from '../../../platform/linux/echo.js';
import { EVDEV_PERMISSION_FIX } from '../../../platform/linux/evdev.js';
import { type EvdevInfo, evdevChanges, listEvdev } from '../../../platform/linux/evdev-list.js';
import { EV_KEY, FrameWriter } from '../../../platform/linux/input-event.js';
import { type Claim, claimEvdev, type Frame } from '../../../platform/linux/shared-evdev.js';
import { uinputProblem } from '../../../platform/linux/uinput.js';
import { aged } from '../../../platform/system-time.js';
import { Few } from '../../../signals/few.js';
import { type Health, health, healthOf } from '../../../signals/health.js';
import type { DeviceEvent, DriverContext, Finding, Understudy } from '../../contract.js';
import { codeOfButton, decodeFrame, type FrameSink, isChosen, isKind, owns } from './evdev-codec.js';
import { type Kind, picksOne, type Settings } from './options.js';

/** A node's number can be given to a new device before the old one's end has been read. */
const LOOK_AGAIN_MS = 500;

interface Member {
  readonly info: EvdevInfo;
  readonly down: Few<string>;
  readonly reading: Subscription;
}

/** Taking every keyboard where nothing can be sent on would lock the player out. */
function isSafeToTake(kind: Kind, settings: Settings, context: DriverContext): boolean {
  const problem = picksOne(settings) || inX11(process.env) ? undefined : uinputProblem();
  if (problem)
    context.warn(`The ${kind} is not made exclusive, as nothing could be sent in its place. ${problem.message}`);
  return !problem;
}

/** Every matching device as one: a button is down while it is down on any of them. */
class Devices {
  readonly #members = new Map<string, Member>();
  #health: Health | undefined;
  #lookAgain: Subscription | undefined;
  readonly #claim: Claim;

  constructor(
    private readonly kind: Kind,
    private readonly settings: Settings,
    private readonly context: DriverContext,
    private readonly emit: (event: DeviceEvent) => void,
  ) {
    const exclusive = settings.exclusive === true && isSafeToTake(kind, settings, context);
    this.#claim = {
      owns: (type, code) => owns(kind, settings, type, code),
      swallowing: context.paused.pipe(
        map((paused) => exclusive && !paused),
        distinctUntilChanged(),
      ),
      warn: (message) => context.warn(message),
    };
  }

  get #missing(): Health {
    const message = picksOne(this.settings)
      ? `The ${this.kind} that the profile names is not connected. Plug it in, or see "inroad devices" for its name.`
      : `No ${this.kind} is connected. Plug one in.`;
    return health('missing', message);
  }

  look(): void {
    let problem = this.#missing;
    for (const info of listEvdev()) {
      if (this.#members.has(info.path) || !isKind(this.kind, info) || !isChosen(this.settings, info)) continue;
      problem = this.join(info) ?? problem;
    }
    if (this.#members.size === 0) this.#become(problem);
  }

  close(): void {
    this.#lookAgain?.unsubscribe();
    for (const { reading } of this.#members.values()) reading.unsubscribe();
  }

  #become(next: Health): void {
    if (this.#health?.state === next.state && this.#health.message === next.message) return;
    this.#health = next;
    this.emit(next);
  }

  #announce(): void {
    const names = new Set([...this.#members.values()].map(({ info }) => info.name));
    this.#become(health('connected', `Reading ${[...names].join(', ')}.`));
  }

  /** Returns why the device could not be opened, if so. */
  join(info: EvdevInfo): Health | undefined {
    const member: Member = { info, down: new Few(), reading: new Subscription() };
    const sink: FrameSink = {
      button: (control, down, frame) => member.down.set(control, down) && this.#changed(member, control, down, frame),
      other: (event, { at, now }) => this.emit(aged(event, at, now)),
    };
    let problem: Health | undefined;
    let joined = false;
    const next = (frame: Frame): void => {
      if (!joined) {
        joined = true;
        this.#members.set(info.path, member);
        this.#announce();
      }
      decodeFrame(this.kind, this.settings, frame, sink);
    };
    const error = (cause: unknown): void => {
      problem = healthOf(cause);
      if (this.#members.delete(info.path)) this.#leave(member, problem);
    };
    member.reading.add(claimEvdev(info, this.#claim).subscribe({ next, error }));
    return problem;
  }

  #leave(member: Member, why: Health): void {
    if (this.#members.size === 0) this.#become(why.state === 'missing' ? this.#missing : why);
    else {
      for (const control of member.down.takeAll()) this.#changed(member, control, false);
      this.#announce();
    }
    this.#lookAgain?.unsubscribe();
    this.#lookAgain = this.context.scheduler.schedule(() => this.look(), LOOK_AGAIN_MS);
  }

  #changed(member: Member, control: string, down: boolean, frame?: Frame): void {
    if (this.#members.size > 1 || !frame)
      for (const other of this.#members.values()) if (other !== member && other.down.has(control)) return;
    if (frame?.found) this.emit({ kind: 'button', control, down, initial: true });
    else this.emit(aged({ kind: 'button', control, down }, frame?.at, frame?.now));
  }
}

export function readEvdev(kind: Kind, settings: Settings, context: DriverContext): Observable<DeviceEvent> {
  return new Observable((subscriber) => {
    const devices = new Devices(kind, settings, context, (event) => subscriber.next(event));
    subscriber.add(evdevChanges.subscribe(() => devices.look()));
    devices.look();
    return () => devices.close();
  });
}

const NO_DEVICE = { name: '', serial: '', phys: '', own: false, bus: 0, vendor: 0, product: 0, version: 0 };
const NO_ABILITIES = { keys: [], relative: [], absolute: [], effects: [], properties: [] };

export function rehearseEvdev(kind: Kind, context: DriverContext): Understudy {
  const writer = new FrameWriter();
  let node: Echo | undefined;
  const read = (opened: Echo): Observable<DeviceEvent> =>
    new Observable((subscriber) => {
      const devices = new Devices(kind, {}, context, (event) => subscriber.next(event));
      node = opened;
      devices.join({ ...NO_DEVICE, ...NO_ABILITIES, path: opened.path });
      return () => {
        node = undefined;
        devices.close();
      };
    });
  return {
    events: echo.pipe(switchMap(read)),
    press(control, down) {
      const code = codeOfButton(kind, control);
      if (node && code !== undefined) writer.addFrame([{ type: EV_KEY, code, value: Number(down) }]).send(node.fd);
    },
  };
}

function isReadable({ path }: EvdevInfo): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** Only a profile that has such an input needs the permission, so lacking it is no problem in itself. */
export function evdevFindings(kind: Kind): Finding[] {
  const subject = kind === 'keyboard' ? 'Keyboard in' : 'Mouse in';
  const devices = listEvdev().filter((info) => isKind(kind, info));
  const barred = devices.filter((info) => !isReadable(info)).map(({ name }) => name);
  if (devices.length === 0) return [{ subject, status: 'note', message: `No ${kind} is connected.` }];
  if (barred.length === 0) return [{ subject, status: 'ok', message: `Every ${kind} can be read.` }];
  const message = `You may not read ${[...new Set(barred)].join(', ')}, which "type: ${kind}" needs.`;
  return [{ subject, status: 'note', message, fix: EVDEV_PERMISSION_FIX }];
}
