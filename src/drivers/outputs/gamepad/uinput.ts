import { Observable } from 'rxjs';
import { effectRequests, PAD_EFFECTS } from '../../../platform/linux/force-feedback.js';
import { type AxisRange, EV_ABS, EV_KEY, type InputId, type KernelEvent } from '../../../platform/linux/input-event.js';
import { ABS, BTN } from '../../../platform/linux/pad-codes.js';
import { createUinput, uinputProblem } from '../../../platform/linux/uinput.js';
import {
  AT_REST,
  dpadOf,
  type PadBackend,
  type PadModel,
  type PadState,
  toByte,
  toCentredByte,
  toInt16,
} from './backend.js';
import { playEffects } from './effects.js';

interface Model {
  readonly name: string;
  readonly id: InputId;
  readonly keys: Readonly<Record<string, number>>;
  readonly stick: AxisRange;
  scale(value?: number): number;
}

const SHARED_KEYS = {
  ...{ a: BTN.south, b: BTN.east, lb: BTN.tl, rb: BTN.tr, ls: BTN.thumbl, rs: BTN.thumbr },
  ...{ back: BTN.select, start: BTN.start, guide: BTN.mode },
};

/** Each is what the kernel's own driver makes of the real pad, since games know pads by their ids and codes. */
const MODELS: Record<PadModel, Model> = {
  xbox360: {
    name: 'Microsoft X-Box 360 pad (Inroad)',
    id: { bus: 3, vendor: 0x045e, product: 0x028e, version: 0x0114 },
    keys: { ...SHARED_KEYS, x: BTN.north, y: BTN.west },
    stick: { min: -32768, max: 32767 },
    scale: toInt16,
  },
  dualshock4: {
    name: 'Sony Computer Entertainment Wireless Controller (Inroad)',
    id: { bus: 3, vendor: 0x054c, product: 0x05c4, version: 0x8111 },
    keys: { ...SHARED_KEYS, x: BTN.west, y: BTN.north, lt: BTN.tl2, rt: BTN.tr2 },
    stick: { min: 0, max: 255 },
    scale: toCentredByte,
  },
};

const STICKS = { left_x: ABS.x, left_y: ABS.y, right_x: ABS.rx, right_y: ABS.ry };
const TRIGGERS = { lt: ABS.z, rt: ABS.rz };

/** The whole state. The kernel passes on only what has changed. */
function eventsOf({ keys, scale }: Model, state: PadState): KernelEvent[] {
  const [x, y] = dpadOf(state);
  const events = [
    { type: EV_ABS, code: ABS.hat0x, value: x },
    { type: EV_ABS, code: ABS.hat0y, value: y },
  ];
  for (const [name, code] of Object.entries(STICKS)) events.push({ type: EV_ABS, code, value: scale(state[name]) });
  for (const [name, code] of Object.entries(TRIGGERS)) events.push({ type: EV_ABS, code, value: toByte(state[name]) });
  for (const [name, code] of Object.entries(keys)) events.push({ type: EV_KEY, code, value: state[name] ? 1 : 0 });
  return events;
}

export const uinputPads: PadBackend = {
  plug: (modelName, scheduler) =>
    new Observable((subscriber) => {
      const model = MODELS[modelName];
      const device = createUinput({
        name: model.name,
        id: model.id,
        keys: Object.values(model.keys),
        absolute: [
          ...Object.values(STICKS).map((code) => ({ code, ...model.stick })),
          ...Object.values(TRIGGERS).map((code) => ({ code, min: 0, max: 255 })),
          ...[ABS.hat0x, ABS.hat0y].map((code) => ({ code, min: -1, max: 1 })),
        ],
        effects: PAD_EFFECTS,
      });
      function set(state: PadState): void {
        try {
          device.write(eventsOf(model, state));
        } catch (error) {
          subscriber.error(error);
        }
      }
      set(AT_REST);
      // The reader belongs to the pad, so that it has stopped by the time the descriptor is closed.
      const requests: ReturnType<typeof effectRequests> = new Observable((listener) => {
        subscriber.add(effectRequests(device).subscribe(listener));
      });
      subscriber.next({ set, flush: async () => {}, rumble: requests.pipe(playEffects(scheduler)) });
      return () => device.close();
    }),
  check() {
    const problem = uinputProblem();
    const subject = 'Virtual gamepad';
    if (!problem) return { subject, status: 'ok', message: 'uinput is ready.' };
    return {
      subject,
      status: 'note',
      message: 'Profiles that press gamepad buttons need uinput.',
      fix: problem.message,
    };
  },
};
