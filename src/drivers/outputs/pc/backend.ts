import type { OutputEvent } from '../../../signals/events.js';
import { isModifier, KEYS, type Key } from '../../../signals/keys.js';

export type DirectEvent = Exclude<OutputEvent, { kind: 'text' }>;

/** A number is the pause before the next step. `held-up` means that a modifier which is not ours is in the way. */
export type Progress = number | 'done' | 'held-up';

/** One text being typed. No step leaves a key down or a character half made. */
export interface Typing {
  /** Types a little more. Throws a UserError that says what to do. */
  step(): Progress | Promise<Progress>;
  /** Called once, however the typing ends. A step that is under way must then type nothing. */
  end?(): void;
}

/** One way to work this computer's keyboard and mouse. */
export interface Backend {
  /** The health message. */
  readonly description: string;
  /** `quietly` is for modifiers that are moved out of the way of text, which must not open a menu. */
  send(events: readonly DirectEvent[], quietly?: boolean): void;
  /** `characters` has no control character but \n, \t and \b. Throws a UserError unless all can be typed. */
  type(characters: readonly string[]): Typing;
  flush?(): Promise<void>;
}

export interface Pace {
  /** Characters in one step. */
  readonly burst: number;
  readonly pause: number;
}

export const KEY_OF_TARGET: ReadonlyMap<string, Key> = new Map(KEYS.map((key) => [`key.${key.name}`, key]));

export const MODIFIERS: readonly Key[] = KEYS.filter(isModifier);

/** The characters that programs understand only as key presses. */
export const CONTROL_KEYS: ReadonlyMap<string, Key | undefined> = new Map([
  ['\n', KEY_OF_TARGET.get('key.enter')],
  ['\t', KEY_OF_TARGET.get('key.tab')],
  ['\b', KEY_OF_TARGET.get('key.backspace')],
]);

export const button = (target: string, down: boolean): DirectEvent => ({ kind: 'button', target, down });

export const counted = (count: number): string => (count === 1 ? '1 character' : `${count} characters`);
