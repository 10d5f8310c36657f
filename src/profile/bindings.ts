import { findKey } from '../signals/keys.js';
import type { ActionReader } from './actions.js';
import { type Inputs, readControl } from './controls.js';
import type { Slot } from './language.js';
import type { Binding, ControlSpec, InputSpec, Layer } from './model.js';
import { Mistake, type Place, type Problems, quote } from './problems.js';
import { BUILT_IN_TARGETS } from './targets.js';
import { canonical, type Entry, entriesOf, entryOf, type Node } from './tree.js';

const slotOf = ({ kind }: ControlSpec): Slot => (kind === 'pulse' ? 'button' : kind);

function readControls(key: string, inputs: Inputs): ControlSpec[] | undefined {
  const controls = canonical(key)
    .split('+')
    .map((text) => readControl(text, inputs));
  if (!controls.every((control) => control !== undefined)) return undefined;
  const analog = controls.find((control) => slotOf(control) !== 'button');
  if (controls.length > 1 && analog) {
    throw new Mistake(
      `${analog.id} is not a button, so it cannot be in a chord`,
      `use a threshold, like "${analog.id} > 0.5".`,
    );
  }
  if (new Set(controls).size < controls.length)
    throw new Mistake('This chord names a control twice', 'name each once.');
  return controls;
}

/** What an action was probably meant for, so that it can be checked though its control is unknown. */
function guessSlot(node: Node): Slot | undefined {
  if (node.kind !== 'scalar') return entryOf(node, 'pointer') ? 'stick' : 'button';
  return /wasd|arrows|\./i.test(node.text) ? undefined : 'button';
}

export function readLayer(
  { name, node, place }: { name: string; node: Node | undefined; place: Place },
  { inputs, actions, problems }: { inputs: Inputs; actions: ActionReader; problems: Problems },
): Layer {
  const bindings = new Map<string, Binding>();
  for (const entry of entriesOf(node)) {
    const controls = problems.at(entry.place, () => readControls(entry.key, inputs));
    const slot = controls?.[0] ? slotOf(controls[0]) : guessSlot(entry.value);
    const action = slot && actions.read(entry.value, slot);
    if (!controls || !action) continue;
    const identity = controls
      .map(({ id }) => id)
      .sort()
      .join('+');
    if (bindings.get(identity)?.place.source === entry.place.source) {
      problems.error(entry.place, `${quote(entry.key)} is bound twice here, under two spellings`, 'remove one.');
    }
    bindings.set(identity, { controls, action, place: entry.place });
  }
  return { name, bindings: [...bindings.values()], place };
}

const SAME_KIND: Readonly<Record<string, readonly string[]>> = {
  button: ['button', 'level'],
  pulse: ['button', 'level', 'notch'],
  axis: ['axis', 'level'],
};

/** The built-in target of the same name: a gamepad's, or else a key's. */
function namesake({ name, kind }: ControlSpec): string | undefined {
  return [`gamepad.${name}`, `key.${findKey(name)?.name}`, `mouse.${name}`].find((target) =>
    SAME_KIND[kind]?.includes(BUILT_IN_TARGETS.get(target)?.kind ?? ''),
  );
}

/** Gives each of an input's own controls the action that runs when nothing binds it. */
export function readForwarding(input: InputSpec, actions: ActionReader, problems: Problems): void {
  const declared = input.driver.controls?.(input.options) ?? {};
  const own = [...input.controls.values()].filter((control) => !control.derived);
  for (const control of own) {
    const target = declared[control.name]?.forward ?? namesake(control);
    if (target) control.forward = problems.at(input.place, () => actions.word(target, slotOf(control), input.place));
  }
  if (!input.driver.forwards && !own.some((control) => control.forward)) {
    const cause = `No control of ${input.name} has the name of a gamepad control or a key, so "forward" does nothing`;
    problems.warn(input.place, cause, 'bind its controls instead.');
  }
}

/** Every binding as it is written, by its `place`. */
export function writtenBindings(root: Node | undefined): Map<Place, Entry> {
  const layers = [entryOf(root, 'bindings'), ...entriesOf(entryOf(root, 'layers')?.value)];
  return new Map(layers.flatMap((layer) => entriesOf(layer?.value)).map((entry) => [entry.place, entry]));
}
