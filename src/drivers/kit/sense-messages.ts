import type { LessonRequest, LessonStep } from '../../signals/lesson.js';
import type { DeviceEvent } from '../contract.js';

/** A `lesson` with no `request` is abandoned. */
export interface ToSense {
  readonly bound?: readonly string[];
  readonly lesson?: number;
  readonly request?: LessonRequest;
}

/** An empty one shows that the process is alive. A `lesson` with no `step` and no `failed` is over. */
export interface FromSense {
  readonly event?: DeviceEvent;
  readonly warning?: string;
  readonly lesson?: number;
  readonly step?: LessonStep;
  readonly failed?: string;
}
