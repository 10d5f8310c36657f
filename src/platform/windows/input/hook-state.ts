import { KEYS } from '../../../signals/keys.js';
import { MOUSE_BUTTONS, MOUSE_WHEELS } from '../../../signals/names.js';

export type HookKind = 'keyboard' | 'mouse';

export const HOOKED_CONTROLS: Readonly<Record<HookKind, readonly string[]>> = {
  keyboard: KEYS.map(({ name }) => `key.${name}`),
  mouse: [...MOUSE_BUTTONS, ...MOUSE_WHEELS, 'move'].map((name) => `mouse.${name}`),
};

export const IGNORE = 0;
export const READ = 1;
export const SWALLOW = 2;

export const WM_QUIT = 0x12;
/** Asks the hook thread to look again at which hooks are wanted. */
export const WM_SYNC = 0x8000;

const FIELDS = ['handled', 'thread', 'stopping', 'keyboard', 'mouse'];
const SLOTS = new Map([...FIELDS, ...Object.values(HOOKED_CONTROLS).flat()].map((name, slot) => [name, slot]));

/**
 * Memory that the router and the hook thread share, so that a hook never waits for the router. `handled` counts the
 * events that the router has dealt with, `keyboard` and `mouse` say which hooks are wanted, and each control has its
 * IGNORE, READ or SWALLOW.
 */
export class HookState {
  readonly #words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(SLOTS.size * 4)) {
    this.#words = new Int32Array(memory);
  }

  get(name: string): number {
    const slot = SLOTS.get(name);
    return slot === undefined ? 0 : Atomics.load(this.#words, slot);
  }

  set(name: string, value: number): void {
    const slot = SLOTS.get(name);
    if (slot !== undefined) Atomics.store(this.#words, slot, value);
  }
}
