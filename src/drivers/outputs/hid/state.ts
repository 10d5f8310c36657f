import type { OutputEvent } from '../../../signals/events.js';
import { KEYS, type Key } from '../../../signals/keys.js';
import { GAMEPAD_STICK_AXES, MOUSE_BUTTONS } from '../../../signals/names.js';
import { Keyboard } from './keyboard.js';
import { type HidReport, type MouseReport, NEUTRAL, type PositionReport } from './reports.js';

const KEY_OF = new Map(KEYS.map((key) => [`key.${key.name}`, key]));
const MOUSE_BUTTON_OF = new Map(MOUSE_BUTTONS.map((name, i) => [`mouse.${name}`, i]));
const AXIS_OF = new Map(GAMEPAD_STICK_AXES.map((name, i) => [`gamepad.${name}`, i]));
const NOTCHES: Readonly<Record<string, readonly [wheel: number, pan: number]>> = {
  'mouse.wheel_up': [1, 0],
  'mouse.wheel_down': [-1, 0],
  'mouse.wheel_left': [0, -1],
  'mouse.wheel_right': [0, 1],
};

export const LONGEST_STEP = 127;

export const keyOf = (target: string): Key | undefined => KEY_OF.get(target);
export const isMouseButton = (target: string): boolean => MOUSE_BUTTON_OF.has(target);

function withItem<T>(items: readonly T[], item: T, present: boolean): readonly T[] {
  if (items.includes(item) === present) return items;
  return present ? [...items, item] : items.filter((other) => other !== item);
}

/** What the receiving computer should believe. Turns changes into reports, and gives none for a change of nothing. */
export class HidState {
  readonly keyboard = new Keyboard();
  #shownKeys = NEUTRAL.keyboard.keys.join();
  #shownModifiers = 0;
  #media: readonly number[] = [];
  #newestMedia = 0;
  #mouse: readonly number[] = [];
  #pad: readonly string[] = [];
  readonly #axes = [0, 0, 0, 0];
  #axesMoved = false;
  #owed: MouseReport['steps'] = [0, 0, 0, 0];
  #place = { x: 0.5, y: 0.5 };
  #placeMoved = false;
  /** A computer sees two pointers, each with its own buttons. A click belongs to the one that moved last. */
  #pointer: 'mouse' | 'position' = 'mouse';
  readonly #holding = new Set<'mouse' | 'position'>();

  constructor(private readonly hasPosition: boolean) {}

  /** True while the pointer or a wheel has yet to get where it was sent. */
  get pointerOwed(): boolean {
    return this.#placeMoved || this.#owed.some((rest) => rest !== 0);
  }

  /** How many reports the motion that is owed will take. */
  get reportsOwed(): number {
    return Math.ceil(Math.max(...this.#owed.map(Math.abs)) / LONGEST_STEP);
  }

  dropMotion(): void {
    this.#owed = [0, 0, 0, 0];
  }

  get flowOwed(): boolean {
    return this.#axesMoved || this.pointerOwed;
  }

  /** Takes in motion, a notch, a position or a level, for `flow` to report. */
  absorb(event: OutputEvent): void {
    const [dx, dy, wheel, pan] = this.#owed;
    if (event.kind === 'motion') {
      this.#owed = [dx + Math.round(event.dx), dy + Math.round(event.dy), wheel, pan];
    } else if (event.kind === 'notch') {
      const [up, right] = NOTCHES[event.target] ?? [0, 0];
      this.#owed = [dx, dy, wheel + up, pan + right];
    } else if (event.kind === 'position') {
      this.#owed = [0, 0, wheel, pan];
      this.#place = { x: event.x, y: event.y };
      this.#placeMoved = true;
    } else if (event.kind === 'level') {
      const axis = AXIS_OF.get(event.target);
      const value = Math.max(-1, Math.min(1, event.value));
      if (axis === undefined || this.#axes[axis] === value) return;
      this.#axes[axis] = value;
      this.#axesMoved = true;
    }
  }

  /** One round of what has been absorbed. Long motion takes several. */
  flow(): HidReport[] {
    const reports: HidReport[] = [];
    if (this.#placeMoved) {
      this.#placeMoved = false;
      this.#pointer = 'position';
      reports.push(this.#pointerReport('position'));
    }
    if (this.pointerOwed) {
      const step = (rest: number): number => Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, rest));
      const [dx, dy, wheel, pan] = this.#owed;
      this.#owed = [dx - step(dx), dy - step(dy), wheel - step(wheel), pan - step(pan)];
      if (dx !== 0 || dy !== 0) this.#pointer = 'mouse';
      reports.push(this.#pointerReport('mouse', [step(dx), step(dy), step(wheel), step(pan)]));
    }
    if (this.#axesMoved) reports.push(this.#padReport());
    return reports;
  }

  /** The keyboard's report, if it has changed. */
  keys(): HidReport[] {
    const report = this.keyboard.report();
    const keys = report.keys.join();
    if (keys === this.#shownKeys && report.modifiers === this.#shownModifiers) return [];
    [this.#shownKeys, this.#shownModifiers] = [keys, report.modifiers];
    return [report];
  }

  /** Presses or releases anything but a key of the keyboard proper. */
  button(target: string, down: boolean): HidReport[] {
    const usage = keyOf(target)?.usage;
    if (usage !== undefined) return this.#mediaKey(usage, down);
    const index = MOUSE_BUTTON_OF.get(target);
    if (index !== undefined) return this.#mouseButton(index, down);
    const before = this.#pad;
    this.#pad = withItem(before, target.slice('gamepad.'.length), down);
    return this.#pad === before ? [] : [this.#padReport()];
  }

  #mediaKey(usage: number, down: boolean): HidReport[] {
    if (this.#media.includes(usage) === down) return [];
    this.#media = withItem(this.#media, usage, down);
    if (down) this.#newestMedia = usage;
    else if (usage === this.#newestMedia) this.#newestMedia = 0;
    return [{ kind: 'media', held: this.#media, newest: this.#newestMedia, pressed: down }];
  }

  #mouseButton(index: number, down: boolean): HidReport[] {
    if (this.#mouse.includes(index) === down) {
      // A process that died may have pressed it. The neutral reports could not say so without moving the pointer.
      return !down && this.hasPosition ? [this.#pointerReport('position')] : [];
    }
    this.#mouse = withItem(this.#mouse, index, down);
    return [...new Set([this.#pointer, ...this.#holding])].map((pointer) => this.#pointerReport(pointer));
  }

  #pointerReport(
    kind: 'mouse' | 'position',
    steps: MouseReport['steps'] = NEUTRAL.mouse.steps,
  ): MouseReport | PositionReport {
    const held = this.#mouse;
    if (held.length > 0) this.#holding.add(kind);
    else this.#holding.delete(kind);
    return kind === 'mouse' ? { kind, held, steps } : { kind, held, ...this.#place };
  }

  #padReport(): HidReport {
    this.#axesMoved = false;
    return { kind: 'gamepad', held: this.#pad, axes: [...this.#axes] };
  }
}
