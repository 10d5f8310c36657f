import type { InputEvent } from '../signals/events.js';

/** An event younger than this is simply new. */
const LEAST_AGE_MS = 2;

/**
 * Real time in ms, which goes on while the router is held up and is the same in every thread.
 * On Linux it is CLOCK_MONOTONIC.
 */
export function systemTime(): number {
  const time = process.hrtime();
  return time[0] * 1000 + time[1] / 1e6;
}

/**
 * Gives an event its `age`, if it happened a while ago. `at` is a `systemTime`, and so is `now`, for a caller that has
 * just read it. Call it just before emitting.
 */
export function aged(event: InputEvent, at: number | undefined, now?: number): InputEvent {
  if (at === undefined) return event;
  const age = (now ?? systemTime()) - at;
  return age >= LEAST_AGE_MS ? { ...event, age } : event;
}
