import type { Usage } from '../signals/driver.js';
import type { DeviceCall } from './actions.js';
import { originOf } from './controls.js';
import { askDriver, type Devices, deviceSpec, driversFor } from './devices.js';
import type { Language } from './language.js';
import { allActions, type DeviceSpec, type Profile, type Target } from './model.js';
import type { Place, Problems } from './problems.js';
import { outputId, PC } from './targets.js';
import { entryOf } from './tree.js';

// What a profile needs from devices and from the user, worked out once all of it has been read.

type Draft = Omit<Profile, 'consents'>;

/** The built-in targets that the profile can press. */
export function builtInsUsed(profile: Draft): Target[] {
  const forwarded = [...profile.inputs.values()].flatMap(({ controls }) =>
    [...controls.values()].flatMap(({ forward }) => forward ?? []),
  );
  return [...allActions(profile), ...forwarded, ...profile.feedback]
    .flatMap(({ holds }) => holds.map(({ target }) => target))
    .filter((target) => target.builtIn);
}

const deviceCalls = (profile: Draft): DeviceCall[] =>
  allActions(profile).flatMap(({ kind, fields }) => (kind === 'device' ? [fields as DeviceCall] : []));

/** The outputs that the profile uses without declaring: the PC, a virtual pad and the voice that speaks scans. */
export function impliedOutputs(profile: Draft, language: Language, place: Place): DeviceSpec[] {
  const staysAway = profile.sendTo !== PC && !allActions(profile).some(({ kind }) => kind === 'send_to');
  const wanted = new Set(staysAway ? [] : builtInsUsed(profile).map(({ device }) => device));
  // A device's action may hand keys back to be played.
  if (!staysAway && deviceCalls(profile).length > 0) wanted.add(outputId(PC));
  const hasVoice = [...profile.outputs.values()].some(({ driver }) => driver.type === 'speech');
  if (!hasVoice && [...profile.scans.values()].some(({ speak }) => speak)) wanted.add(outputId('speech'));
  return [...driversFor('output', language.drivers)]
    .filter(([type]) => wanted.has(outputId(type)) && !profile.outputs.has(type))
    .map(([type, driver]) => deviceSpec(outputId(type), type, driver, {}, place));
}

function usageOf(device: DeviceSpec, profile: Draft): Usage {
  const input = profile.inputs.get(device.name);
  const byLayer = (toNone: boolean): Usage['bound'] =>
    new Map(
      profile.layers.map(({ name, bindings }) => {
        const controls = bindings
          .filter(({ action }) => (action.kind === 'none') === toNone)
          .flatMap((binding) => binding.controls);
        const own = controls.filter((control) => input === device && control.input === device.name);
        return [name, new Set(own.map((control) => originOf(control).name))];
      }),
    );
  return { bound: byLayer(false), hidden: byLayer(true), forward: input === device && input.forward };
}

export function devicesOf(profile: Draft): DeviceSpec[] {
  return [...profile.outputs.values(), ...profile.inputs.values()];
}

/** Lets each driver check its own options. */
export function checkDevices(profile: Draft, nodes: Devices['nodes'], problems: Problems): void {
  for (const device of devicesOf(profile)) {
    const { driver, options, place } = device;
    const found = problems.at(place, () => askDriver(driver, () => driver.check?.(options, usageOf(device, profile))));
    for (const { option = '', cause, fix, warning } of found ?? []) {
      problems[warning ? 'warn' : 'error'](entryOf(nodes.get(device.id), option)?.place ?? place, cause, fix);
    }
  }
}

/** What the user must allow before one use of a device's action runs. */
export function wishesOf({ device, action, argument }: DeviceCall): readonly string[] {
  return askDriver(device.driver, () => device.driver.actions?.[action]?.consent?.(argument) ?? []);
}

export function consentsOf(profile: Draft, problems: Problems): Profile['consents'] {
  const ask = (device: DeviceSpec, wishes: () => readonly string[]): Profile['consents'] =>
    (problems.at(device.place, wishes) ?? []).map((wish) => ({ wish, device }));
  return [
    ...devicesOf(profile).flatMap((device) =>
      ask(device, () => askDriver(device.driver, () => device.driver.consent?.(device.options) ?? [])),
    ),
    ...deviceCalls(profile).flatMap((call) => ask(call.device, () => wishesOf(call))),
  ];
}
