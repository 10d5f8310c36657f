import type { ControlKind, Controls } from '../signals/events.js';
import { findKey } from '../signals/keys.js';
import { suggest } from '../text/nearest.js';
import { type ControlSpec, type Derivation, DIRECTIONS, type InputSpec, type Region } from './model.js';
import { Mistake, quote } from './problems.js';
import { splitName } from './targets.js';
import { parseNumber } from './values.js';

type ControlMap = Map<string, ControlSpec>;

/** Inputs by name. One whose declaration has an error is `undefined`. */
export type Inputs = ReadonlyMap<string, InputSpec | undefined>;

function add(
  controls: ControlMap,
  input: string,
  name: string,
  kind: ControlKind,
  more: Partial<ControlSpec> = {},
): ControlSpec {
  if (controls.has(name)) throw new Mistake(`${input} has two controls called ${name}`, 'rename one.');
  const control = { id: `${input}.${name}`, input, name, kind, settings: {}, ...more };
  controls.set(name, control);
  return control;
}

function derive(controls: ControlMap, suffix: string, kind: ControlKind, derived: Derivation): ControlSpec {
  return add(controls, derived.of.input, derived.of.name + suffix, kind, { derived });
}

function addStick(controls: ControlMap, input: string, name: string, more: Partial<ControlSpec>): void {
  const of = add(controls, input, name, 'stick', more);
  for (const direction of DIRECTIONS) derive(controls, `.${direction}`, 'button', { kind: 'direction', of, direction });
}

/** A pulse that is named as a mouse's wheel is a notch, unless its driver says otherwise. */
const WHEEL = /(^|[._])wheel_(up|down|left|right)$/;

/** An input's own controls, with those that always derive from them. */
export function declareControls(
  input: string,
  declared: Controls,
  sticks: Record<string, readonly [string, string]>,
): ControlMap {
  const controls: ControlMap = new Map();
  // Drivers gain such controls over time, and a profile may already have a stick of the same name.
  const own = Object.entries(declared).filter(
    ([name, { onDemand, axes = [] }]) => !(onDemand && [name, ...axes].some((each) => Object.hasOwn(sticks, each))),
  );
  for (const [name, { kind, label, onDemand, notch = WHEEL.test(name) }] of own) {
    if (kind === 'stick') continue;
    const of = add(controls, input, name, kind, {
      ...(kind === 'pulse' && notch && { notch }),
      ...(onDemand && { onDemand }),
      ...(label && { label }),
    });
    if (kind === 'point') addStick(controls, input, `${name}.stick`, { derived: { kind: 'steering', of } });
  }
  const axis = (name: string): ControlSpec => {
    const found = controls.get(name);
    if (found?.kind === 'axis') return found;
    const axes = own.filter(([, { kind }]) => kind === 'axis').map(([other]) => other);
    throw new Mistake(`${input} has no axis called ${quote(name)} to make a stick from`, suggest(name, axes));
  };
  const pairs = [
    ...own.flatMap(([name, { axes }]) => (axes ? [[name, axes] as const] : [])),
    ...Object.entries(sticks),
  ];
  for (const [name, [x, y]] of pairs) {
    if (x === y) throw new Mistake(`The stick ${name} uses ${x} twice`, 'give two different axes.');
    const label = Object.hasOwn(sticks, name) ? undefined : declared[name]?.label;
    addStick(controls, input, name, { axes: [axis(x), axis(y)], ...(label && { label }) });
  }
  return controls;
}

/** Adds the controls that a control's settings ask for. */
export function deriveFromSettings({ controls }: InputSpec, of: ControlSpec): void {
  if (of.kind === 'motion' && of.settings.stick)
    addStick(controls, of.input, `${of.name}.stick`, { derived: { kind: 'steering', of } });
  for (const way of of.kind === 'axis' && of.settings.notch ? ['more', 'less'] : [])
    add(controls, of.input, `${of.name}.${way}`, 'pulse', { derived: { kind: 'notch', of }, notch: true });
  if (of.kind !== 'point') return;
  if (of.settings.dwell) derive(controls, '.dwell', 'pulse', { kind: 'dwell', of });
  for (const [name, region] of Object.entries((of.settings.regions ?? {}) as Record<string, Region>)) {
    derive(controls, `.${name}`, 'button', { kind: 'region', of, region });
  }
}

export function findInput(name: string, inputs: Inputs): InputSpec | undefined {
  if (inputs.has(name)) return inputs.get(name);
  if (name === '')
    throw new Mistake('This names no input', `start it with one and a dot, like ${[...inputs.keys()][0]}.*`);
  throw new Mistake(`There is no input called ${quote(name)}`, suggest(name, inputs.keys()));
}

/** The setting that would give a control of this kind that suffix. */
function settingFor(kind: ControlKind | undefined, suffix: string): string | undefined {
  if (kind === 'axis' && ['more', 'less'].includes(suffix)) return 'notch: 0.1';
  if (kind === 'motion' && /^stick(\.(up|down|left|right))?$/.test(suffix))
    return 'stick: { reach: 100, spring: 100ms }';
  if (kind !== 'point') return undefined;
  return suffix === 'dwell'
    ? 'dwell: { time: 800ms, radius: 0.05 }'
    : `regions: { ${quote(suffix)}: [x, y, width, height] }`;
}

/** Finds a control by its name within an input. Key aliases work on anything that has a whole keyboard. */
export function ownControl({ name: input, controls }: InputSpec, name: string): ControlSpec {
  const found = controls.get(name) ?? (controls.has('rctrl') ? controls.get(findKey(name)?.name ?? '') : undefined);
  if (found) return found;
  const [owner, suffix] = splitName(name);
  const setting = settingFor(controls.get(owner)?.kind, suffix);
  if (setting) {
    throw new Mistake(
      `${input}.${quote(name)} is not set up`,
      `under "controls:", give ${input}.${owner} "${setting}".`,
    );
  }
  const names = [...controls.values()]
    .filter((control) => owner !== '' || !control.derived)
    .map((control) => control.name);
  throw new Mistake(`${input} has no control called ${quote(name)}`, suggest(name, names));
}

function threshold(input: InputSpec, of: ControlSpec, sign: string, written: string): ControlSpec {
  const at = parseNumber(written);
  if (of.kind !== 'axis' && of.kind !== 'stick') {
    throw new Mistake(`${of.id} is a ${of.kind}, and only an axis or a stick has a threshold`, `write just ${of.id}.`);
  }
  if (at === undefined)
    throw new Mistake(`${quote(written)} is not a threshold`, `write it like "${of.id} ${sign} 0.5".`);
  const above = sign === '>';
  const lowest = of.kind === 'stick' ? 0 : -1;
  if (above ? at >= 1 || at < lowest : at <= lowest || at > 1) {
    throw new Mistake(
      `${of.id} runs from ${lowest} to 1, so it never crosses ${at}`,
      `use a number between ${lowest} and 1.`,
    );
  }
  const suffix = `${sign}${at}`;
  return (
    input.controls.get(of.name + suffix) ??
    derive(input.controls, suffix, 'button', { kind: 'threshold', of, above, at })
  );
}

/** Resolves a canonical name such as `pad.a` or `pad.rt>0.5`. Gives nothing if its input could not be read. */
export function readControl(text: string, inputs: Inputs): ControlSpec | undefined {
  const [, whole = '', sign, written = ''] = /^([^<>]*)(?:([<>])(.*))?$/s.exec(text) ?? [];
  const [inputName, name] = splitName(whole);
  if (inputName === '') {
    const owner = [...inputs.values()].find((input) => input?.controls.has(name));
    const example = inputs.has(name) ? `${name}.NAME. Under "controls:", ${name}.* means them all` : 'pad.a';
    const fix = owner
      ? `did you mean ${owner.name}.${name}?`
      : `write the input, a dot and the control, like ${example}.`;
    throw new Mistake(`"${quote(text)}" is not a control`, fix);
  }
  const input = findInput(inputName, inputs);
  if (!input) return undefined;
  const control = ownControl(input, name);
  return sign ? threshold(input, control, sign, written) : control;
}

/** The declared control that a derived one comes from. */
export function originOf(control: ControlSpec): ControlSpec {
  return control.derived ? originOf(control.derived.of) : control;
}
