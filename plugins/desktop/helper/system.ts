import { type Area, type Monitor, UserError } from 'inroad';
import type { Role } from '../roles.js';

// What the helper process needs of an operating system. Any call here may block for as long as a program is frozen.

/** Pixels on the screen. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Four bytes a pixel (blue, green, red, unused), from the top left. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Buffer;
}

export type Verb = 'press' | 'set' | 'focus' | 'expand' | 'collapse' | 'scroll';

export interface Facts {
  readonly role: Role;
  readonly name: string;
  /** Never that of a password field. */
  readonly value?: string;
  readonly description?: string;
  readonly shortcut?: string;
  readonly box?: Box;
  readonly enabled: boolean;
  readonly focused?: boolean;
  /** Absent unless it can be ticked. */
  readonly checked?: boolean;
  /** It exists but is out of sight: scrolled away, or on another tab. */
  readonly offscreen?: boolean;
}

/** A control as it was when it was read. It is good until the end of the request. */
export interface Element extends Facts {
  /** Only `set` reads its argument. */
  readonly can: Partial<Record<Verb, (value: string) => unknown>>;
  children(): Promise<Element[]>;
}

export interface TopWindow {
  readonly title: string;
  readonly pid: number;
  /** What its program goes by, the usual name first: `notepad`. */
  readonly names: readonly string[];
  /** The program's file, where that is known. */
  readonly path: string;
  readonly active: boolean;
  box(): Box;
  /** Resolves once it has the keyboard. */
  focus(): Promise<void>;
  capture(): Picture;
  root(): Promise<Element>;
  /** A menu bar that can be read without opening it, on a system that has such a thing. */
  menuBar?(): Element | undefined;
}

export interface System {
  /** Front to back. */
  windows(): Promise<TopWindow[]>;
  monitors(): Monitor[];
  capture(area: Box): Picture;
  copy(text: string): Promise<void>;
  /** Answers false if this desktop has no way to show it. */
  show(text: string, duration: number): Promise<boolean>;
  /** Each is empty if that part works, or else says what to do. */
  problems(): Promise<{ readonly controls: string; readonly screen: string }>;
  /** Frees the elements of the request that has ended. */
  tidy?(): void;
}

/** A failure that waiting may mend, such as a window that has not opened yet. */
export class NotYet extends UserError {}

/** Asks until `ready` answers with something, for at most `limit` ms. */
export async function poll<T>(limit: number, ready: () => T | Promise<T>): Promise<T> {
  const end = performance.now() + limit;
  for (;;) {
    const found = await ready();
    if (found || performance.now() >= end) return found;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

export const boxFrom = ({ left, top, width, height }: Area): Box => ({ x: left, y: top, width, height });

/** The part of `box` that is on the screen. */
export function visiblePart(box: Box, screen: Box): Box {
  const x = Math.max(box.x, screen.x);
  const y = Math.max(box.y, screen.y);
  const width = Math.min(box.x + box.width, screen.x + screen.width) - x;
  const height = Math.min(box.y + box.height, screen.y + screen.height) - y;
  if (width <= 0 || height <= 0) throw new UserError('That window is not on the screen. Bring it to the front first.');
  return { x, y, width, height };
}

/** Reads the value for a slider or spinner. */
export function numberFrom(value: string): number {
  const number = value.trim() === '' ? Number.NaN : Number(value.replace(',', '.'));
  if (!Number.isFinite(number)) throw new UserError('That control holds a number. Give it one, such as 50.');
  return number;
}
