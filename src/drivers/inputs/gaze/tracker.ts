import { Type } from '@sinclair/typebox';
import type { Controls, InputEvent } from '../../../signals/events.js';
import { Duration } from '../../../signals/options.js';

export const GAZE_CONTROLS: Controls = { point: { kind: 'point' } };
export const GAZE_LOST: InputEvent = { kind: 'lost', control: 'point' };

export const TRACKER_TIMEOUT_MS = 500;

/** `timeout`, to spread into a tracker's options. */
export const trackerOptions = {
  timeout: Type.Optional(
    Duration(`Silence that counts as a disconnect. Default: ${TRACKER_TIMEOUT_MS}ms.`, { positive: true }),
  ),
};

/** A look just past the screen's edge is passed on. One that is screens away, or not a number, is no gaze. */
export function gazeAt(x: number, y: number): InputEvent {
  return Math.abs(x - 0.5) < 3 && Math.abs(y - 0.5) < 3 ? { kind: 'point', control: 'point', x, y } : GAZE_LOST;
}
