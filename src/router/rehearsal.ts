import { setImmediate } from 'node:timers/promises';
import { merge, of } from 'rxjs';
import type { Driver, DriverContext, Understudy } from '../drivers/contract.js';
import { keepConnected } from '../drivers/kit/keep-connected.js';
import { type Report, reports } from '../drivers/kit/reports.js';
import type { ControlSpec, DeviceSpec, Profile } from '../profile/model.js';
import { Inlet } from '../signals/inlet.js';
import { isInput } from './devices.js';
import { Router, type RouterOptions } from './router.js';

/** Each act has a new router. Code that V8 had fitted to one alone would be thrown away at the first real press. */
const ACTS = 10;
const EVENTS = 200;
const MOST_CONTROLS = 50;
const STEP_MS = 25;

/** For a driver with no understudy of its own. It runs the shared parts that most are made of. */
function standIn(context: DriverContext): Understudy {
  const heard = new Inlet<Report>();
  const reading = reports({ scheduler: context.scheduler, connected: '', changesOnly: true });
  return {
    events: keepConnected(context, of(undefined), () => heard.values.pipe(reading)),
    press: (control, down) => heard.next({ buttons: { [control]: down } }),
    send() {},
  };
}

function controlsToWork(profile: Profile): ControlSpec[] {
  const bound = new Set(profile.layers[0]?.bindings.flatMap((binding) => binding.controls));
  const isWorked = (control: ControlSpec): boolean =>
    control.kind === 'axis' ||
    (control.kind === 'button' && !control.derived && (bound.has(control) || control.forward !== undefined));
  const all = [...profile.inputs.values()].flatMap((input) => [...input.controls.values()].filter(isWorked));
  // What is only forwarded comes last, or a keyboard would leave no room for the rest.
  return all.sort((a, b) => Number(bound.has(b)) - Number(bound.has(a))).slice(0, MOST_CONTROLS);
}

type Stage = Pick<RouterOptions, 'home' | 'record'>;

async function playAct(profile: Profile, stage: Stage, controls: readonly ControlSpec[]): Promise<void> {
  const inputs = new Map<string, Understudy>();
  function driverOf(spec: DeviceSpec): Driver {
    const driver = spec.driver as Driver;
    return {
      ...driver,
      open(options, context) {
        const understudy = driver.rehearse?.(options, context) ?? standIn(context);
        if (isInput(spec)) inputs.set(spec.name, understudy);
        return understudy;
      },
    };
  }
  const router = new Router({ ...stage, driverOf });
  try {
    await setImmediate(router.load(profile));
    await router.devices.opened();
    for (let i = 0; i < EVENTS; i++) {
      const { input, name, kind } = controls[(i >> 1) % controls.length] as ControlSpec;
      const down = i % 2 === 0;
      const spec = profile.inputs.get(input);
      // The real router is watched wherever there is an overlay.
      if (i === EVENTS / 2) merge(router.effects, router.heard).subscribe();
      router.skip(STEP_MS);
      if (router.paused.value) router.tell({ kind: 'pause', paused: false });
      if (kind === 'button') inputs.get(input)?.press?.(name, down);
      else if (spec) router.input(spec, { kind: 'axes', values: { [name]: down ? 0.9 : 0 } });
      await setImmediate();
    }
  } finally {
    await router.stop();
  }
}

/**
 * Plays a profile on a second router, whose devices are understudies, so that V8 has compiled the way from a device to
 * an output before the player's first press. It gives way to real input after each step.
 */
export async function rehearse(profile: Profile, stage: Stage, isOver: () => boolean): Promise<void> {
  const controls = controlsToWork(profile);
  for (let act = 0; act < ACTS && controls.length > 0 && !isOver(); act++) await playAct(profile, stage, controls);
}
