import { Observable, type Subscription } from 'rxjs';
import { Few } from '../../signals/few.js';
import { codeOf, messageOf } from '../../signals/health.js';
import { systemTime } from '../system-time.js';
import { LOCK_LIGHTS, lightChanges } from './codes.js';
import { readDescriptor } from './descriptor.js';
import { EVIOCGRAB, type Evdev, openEvdev } from './evdev.js';
import type { EvdevInfo } from './evdev-list.js';
import { startWatchdog, type Watchdog } from './grab-watchdog.js';
import { EV_ABS, EV_KEY, EV_REL, type KernelEvent } from './input-event.js';
import { ioctl } from './libc.js';
import { createUinput, type Uinput } from './uinput.js';

const SLOW_GRAB_MS = 5000;

/** One input's interest in a device. */
export interface Claim {
  /** The events that it reads, and while swallowing keeps from other programs. */
  owns(type: number, code: number): boolean;
  readonly swallowing: Observable<boolean>;
  warn(message: string): void;
}

/** `found` marks a frame that gives the state of every key, rather than what the player has just done. */
export interface Frame {
  readonly events: readonly KernelEvent[];
  readonly found: boolean;
  /** When it happened and when it was read, each as a `systemTime`. */
  readonly at: number | undefined;
  readonly now: number | undefined;
}

interface Reader {
  readonly claim: Claim;
  swallowing: boolean;
  next(frame: Frame): void;
  fail(error: unknown): void;
}

const nodes = new Map<string, SharedNode>();

/**
 * The kernel gives a grabbed device whole to one descriptor, yet one device can be both a keyboard and a mouse, or have
 * keys that Inroad has no name for. So all inputs share the descriptor, and a twin passes on what none swallows.
 */
class SharedNode {
  /** Replaced at each change, so that a frame that is being passed round is undisturbed. */
  readers: readonly Reader[] = [];
  #device: Evdev;
  /** A second descriptor for asking which keys are down. Asking on the first would drop a release not yet read. */
  #probe: Evdev | undefined;
  readonly #down = new Few<number>();
  /** Present while the device is grabbed. */
  #watchdog: Watchdog | undefined;
  #twin: { device: Uinput; lights: Subscription } | undefined;
  readonly #downOnTwin = new Few<number>();
  #slowGrab: NodeJS.Timeout | undefined;
  #lastWarning = '';

  constructor(private readonly info: EvdevInfo) {
    this.#device = this.#open();
  }

  get grabbed(): boolean {
    return this.#watchdog !== undefined;
  }

  state(): Frame {
    this.#probe ??= openEvdev(this.info);
    const events = this.#probe.state().filter(({ type }) => type === EV_KEY);
    this.#track(events);
    return { events, found: true, at: undefined, now: undefined };
  }

  /** Grabs or lets go, as the readers now wish. */
  update(): void {
    const wanted = this.readers.some(({ swallowing }) => swallowing);
    // Other programs would never see the release of a key that is down when the grab begins.
    const waiting = wanted && !this.grabbed && this.#down.size > 0;
    if (waiting) {
      const message = `${this.info.name} still reaches other programs, as a key on it is held. Let go of all its keys.`;
      this.#slowGrab ??= setTimeout(() => this.#warn(message), SLOW_GRAB_MS);
      return;
    }
    clearTimeout(this.#slowGrab);
    this.#slowGrab = undefined;
    if (!wanted) this.#letGo();
    else if (!this.grabbed) this.#grab();
  }

  close(): void {
    if (nodes.get(this.info.path) === this) nodes.delete(this.info.path);
    clearTimeout(this.#slowGrab);
    this.#letGo();
    this.#twin?.lights.unsubscribe();
    this.#twin?.device.close();
    this.#probe?.close();
    this.#device.close();
  }

  #open(): Evdev {
    const device = openEvdev(this.info);
    device.frames.subscribe({ next: (events) => this.#receive(events), error: (error: unknown) => this.#fail(error) });
    return device;
  }

  #fail(error: unknown): void {
    const { readers } = this;
    this.readers = [];
    this.close();
    for (const reader of readers) reader.fail(error);
  }

  #warn(message: string): void {
    if (message !== this.#lastWarning) this.readers.find(({ swallowing }) => swallowing)?.claim.warn(message);
    this.#lastWarning = message;
  }

  #track(events: readonly KernelEvent[], down = this.#down): void {
    for (const { type, code, value } of events) if (type === EV_KEY) down.set(code, value !== 0);
  }

  #receive(events: readonly KernelEvent[]): void {
    const now = systemTime();
    if (this.#watchdog?.lapsed(now) && !this.#recover()) return;
    this.#track(events);
    if (this.grabbed) this.#passOn(events);
    const frame = { events, found: false, at: this.#device.frameTime(), now };
    for (const reader of this.readers) reader.next(frame);
    if (this.#down.size === 0 && this.#slowGrab) this.update();
  }

  #isSwallowed(type: number, code: number): boolean {
    for (const { swallowing, claim } of this.readers) if (swallowing && claim.owns(type, code)) return true;
    return false;
  }

  #passOn(events: readonly KernelEvent[]): void {
    let rest: KernelEvent[] | undefined;
    for (const event of events) {
      const { type, code } = event;
      if (type !== EV_KEY && type !== EV_REL && type !== EV_ABS) continue;
      if (this.#isSwallowed(type, code) && !(type === EV_KEY && this.#downOnTwin.has(code))) continue;
      rest ??= [];
      rest.push(event);
    }
    if (!rest) return;
    this.#track(rest, this.#downOnTwin);
    this.#twin?.device.write(rest);
  }

  /** Only the grabber may set the device's lights, so the twin's are copied to it. */
  #makeTwin(): void {
    const { name, keys, relative, properties } = this.info;
    const absolute = [...this.#device.ranges].map(([code, range]) => ({ code, ...range }));
    const abilities = { keys, relative, absolute, properties, lights: LOCK_LIGHTS };
    const device = createUinput({ name: `Inroad twin of ${name}`, ...abilities });
    const copyLights = (bytes: Buffer): void => {
      try {
        if (this.grabbed) this.#device.write(lightChanges(bytes));
      } catch {
        // It is open only for reading, or has gone.
      }
    };
    this.#twin = { device, lights: readDescriptor(device.fd).subscribe({ next: copyLights, error: () => {} }) };
  }

  #grab(): void {
    const { name, relative, absolute } = this.info;
    try {
      if (!this.#twin) this.#makeTwin();
    } catch (error) {
      // A few nameless keys can be spared, but not the pointer of a keyboard that has one.
      if (absolute.length > 0 || relative.some((code) => !this.#isSwallowed(EV_REL, code))) {
        this.#warn(`${name} still reaches other programs, as its pointer could not be passed on. ${messageOf(error)}`);
        return;
      }
    }
    if (!this.#device.grab(true)) {
      this.#warn(`${name} has been taken by another program, such as a key remapper. Close that, then replug it.`);
      return;
    }
    this.#guard();
    try {
      // A key may have gone down since the last frame was read.
      this.state();
    } catch {
      // It has gone, and reading it will say so.
    }
    if (this.#down.size === 0) return;
    this.#letGo();
    this.update();
  }

  #letGo(): void {
    this.#device.grab(false);
    this.#watchdog?.stop();
    this.#watchdog = undefined;
    const down = this.#downOnTwin.takeAll();
    if (down.length > 0) this.#twin?.device.write(down.map((code) => ({ type: EV_KEY, code, value: 0 })));
  }

  #guard(): void {
    this.#watchdog = startWatchdog(this.#device.fd, (worked) => {
      if (worked) return void this.#recover();
      this.#letGo();
      this.#warn(`${this.info.name} reaches other programs, as its watchdog cannot run. Install bash, then replug it.`);
    });
  }

  /** After a stall. True if the grab outlasted it, in which case nobody else has seen the unread events. */
  #recover(): boolean {
    this.#watchdog?.stop();
    try {
      ioctl(this.#device.fd, EVIOCGRAB, 1);
    } catch (error) {
      if (codeOf(error) === 'EBUSY') {
        this.#guard();
        return true;
      }
    }
    this.#startAfresh();
    return false;
  }

  /** The unread events have reached other programs already, so they go with the old descriptor. */
  #startAfresh(): void {
    this.#letGo();
    this.#device.close();
    try {
      this.#device = this.#open();
      const state = this.state();
      for (const reader of this.readers) reader.next(state);
      this.update();
    } catch (error) {
      this.#fail(error);
    }
  }
}

/** Whether this process keeps the device at `path` from other programs. */
export const isGrabbedHere = (path: string): boolean => nodes.get(path)?.grabbed ?? false;

/** Emits the state of the device's keys and then each frame. Errors with a DeviceError. */
export function claimEvdev(info: EvdevInfo, claim: Claim): Observable<Frame> {
  return new Observable((subscriber) => {
    const node = nodes.get(info.path) ?? new SharedNode(info);
    nodes.set(info.path, node);
    const reader: Reader = {
      claim,
      swallowing: false,
      next: (frame) => subscriber.next(frame),
      fail: (error) => subscriber.error(error),
    };
    node.readers = [...node.readers, reader];
    subscriber.add(() => {
      if (!node.readers.includes(reader)) return;
      node.readers = node.readers.filter((other) => other !== reader);
      if (node.readers.length === 0) node.close();
      else node.update();
    });
    const state = node.state();
    subscriber.add(
      claim.swallowing.subscribe((swallowing) => {
        reader.swallowing = swallowing;
        node.update();
      }),
    );
    subscriber.next(state);
  });
}
