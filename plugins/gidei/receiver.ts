import { type DriverContext, type KeySender, type KeySession, type KeyStep, MOUSE_BUTTONS } from 'inroad';
import { interval, type Subscription, takeWhile } from 'inroad/rxjs';
import { Keyboard } from './keyboard.js';
import { findButton, findDirection, findNames } from './names.js';
import type { Command, Verb } from './parser.js';
import { Pointer } from './pointer.js';

export interface ReceiverSettings {
  readonly screen: readonly number[];
  /** Pixels a second for each step of speed. */
  readonly glide: number;
  /** The longest that a glide may last. */
  readonly timeout: number;
  readonly controlLetters: boolean;
}

const GLIDE_TICK_MS = 16;
const ALL_BUTTONS = MOUSE_BUTTONS.map((button) => `mouse_${button}`);

/** Carries out an aid's keyboard and mouse commands. */
export class Receiver {
  readonly #keyboard: Keyboard;
  readonly #pointer: Pointer;
  readonly #sender: KeySender;
  /** A sender of its own, so that a glide does not count as hearing from the aid. */
  readonly #glider: KeySender;
  #glide: Subscription | undefined;
  /** The command that is waiting for an anchor's letter. */
  #awaiting: 'anchor' | 'goto' | undefined;

  constructor(
    { queue, typist }: KeySession,
    private readonly settings: ReceiverSettings,
    private readonly context: Pick<DriverContext, 'scheduler' | 'warn'>,
  ) {
    this.#keyboard = new Keyboard(typist, settings.controlLetters);
    this.#pointer = new Pointer(settings.screen);
    this.#sender = queue.sender();
    this.#glider = queue.sender();
  }

  /** Returns false if too much is waiting to be typed, and the command was dropped. */
  run(command: Command): boolean {
    const awaiting = this.#awaiting;
    this.#awaiting = undefined;
    if ('fields' in command) return this.#sender.send(this.#stepsOf(command.verb, command.fields));
    if (command.verb !== 'type') return true;
    const { character } = command;
    const isAnchor = awaiting && /^[a-z]$/i.test(character);
    return this.#sender.send(
      isAnchor ? this.#anchor(awaiting, character.toLowerCase()) : this.#keyboard.type(character),
    );
  }

  /** Forgets holds and stops gliding. What is locked is the queue's to release. */
  reset(): void {
    this.#glide?.unsubscribe();
    this.#keyboard.release();
    this.#awaiting = undefined;
  }

  #stepsOf(verb: Verb, fields: readonly string[]): KeyStep[] {
    const names = fields.flatMap((field) => findNames(field) ?? []);
    const named = fields.flatMap((field) => findButton(field) ?? []);
    const buttons = named.length > 0 ? named : ['mouse_left'];
    switch (verb) {
      case 'press':
        return fields.flatMap((field) => this.#keyboard.combine(findNames(field) ?? []));
      case 'combine':
        return this.#keyboard.combine(names);
      case 'hold':
        this.#keyboard.hold(names);
        return [];
      case 'lock':
        return this.#keyboard.lock(names);
      case 'rel':
        return this.#keyboard.release(names);
      case 'click':
      case 'dblclick':
        return [...buttons.map((up) => ({ up })), ...this.#keyboard.tap(buttons, verb === 'click' ? 1 : 2)];
      case 'moulock':
        return buttons.map((down) => ({ down }));
      case 'mourel':
        return (named.length > 0 ? named : ALL_BUTTONS).map((up) => ({ up }));
      default:
        return this.#pointerSteps(verb, fields);
    }
  }

  #pointerSteps(verb: Verb, [first = '', second]: readonly string[]): KeyStep[] {
    this.#glide?.unsubscribe();
    if (verb === 'move') return [this.#pointer.move(Number(first), Number(second))];
    if (verb === 'moureset') return [...ALL_BUTTONS.map((up) => ({ up })), this.#pointer.goto([0, 0])];
    if (verb === 'goto' && second) return [this.#pointer.goto([Number(first), Number(second)])];
    if (verb === 'goto' || verb === 'anchor') this.#awaiting = verb;
    if (verb === 'mougo') this.#startGlide(findDirection(first) ?? [0, 0], Number(second));
    return [];
  }

  #anchor(verb: 'anchor' | 'goto', letter: string): KeyStep[] {
    if (verb === 'anchor') {
      this.#pointer.remember(letter);
      return [];
    }
    const step = this.#pointer.recall(letter);
    if (!step) this.context.warn('The aid asked for an anchor that is not set. Send moureset, move there and set it.');
    return step ? [step] : [];
  }

  #startGlide([x, y]: readonly [number, number], speed: number): void {
    const { scheduler } = this.context;
    const started = scheduler.now();
    const perMs = (speed * this.settings.glide) / 1000 / Math.hypot(x, y);
    let travelled = 0;
    this.#glide = interval(GLIDE_TICK_MS, scheduler)
      .pipe(takeWhile(() => scheduler.now() - started <= this.settings.timeout))
      .subscribe(() => {
        const pixels = Math.round((scheduler.now() - started) * perMs) - travelled;
        travelled += pixels;
        if (pixels > 0) this.#glider.send([this.#pointer.move(x * pixels, y * pixels)]);
      });
  }
}
