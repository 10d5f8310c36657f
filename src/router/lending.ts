import type { Output } from '../engine/effects.js';
import { originOf } from '../profile/controls.js';
import type { Binding, ControlSpec, DeviceSpec, Profile } from '../profile/model.js';

/** Controls that are lent to something other than the profile, which reads them from the engine's details. */
export interface Loan {
  /** These do nothing meanwhile. */
  readonly controls: readonly ControlSpec[];
  /** These inputs lose all their bindings. What they forward, they still do. */
  readonly inputs: readonly string[];
}

/** The profile that the engine runs during a loan. */
export function without(profile: Profile, { controls, inputs }: Loan): Profile {
  const origins = new Set(controls.map(originOf));
  const isLent = (control: ControlSpec): boolean => inputs.includes(control.input) || origins.has(originOf(control));
  const layers = profile.layers.map(({ name, bindings, place }) => {
    const action = { kind: 'none', label: 'It works the dashboard.', fields: {}, holds: [], children: [], place };
    const idle = name ? [] : controls.map((control): Binding => ({ controls: [control], action, place }));
    return { name, place, bindings: [...bindings.filter((each) => !each.controls.some(isLent)), ...idle] };
  });
  return { ...profile, layers };
}

/** Whether an output would play the game. A release never does, and nor does a light or a sound. */
export function plays({ name, event }: Output, device: DeviceSpec | undefined): boolean {
  const letsGo = event.kind === 'button' ? !event.down : event.kind === 'level' && event.value === 0;
  return !letsGo && (/(^|\.)(key|mouse|gamepad)\./.test(name) || device?.driver.type === 'gamepad');
}
