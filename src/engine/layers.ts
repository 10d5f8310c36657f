import { originOf } from '../profile/controls.js';
import type { ActionSpec, Binding, ControlSpec, Profile } from '../profile/model.js';
import { memo } from '../signals/memo.js';

type ByLayer<T> = Map<string, T>;

function file<K, T>(index: Map<K, ByLayer<T[]>>, key: K, layer: string, value: T): void {
  const layers = index.get(key) ?? new Map<string, T[]>();
  layers.set(layer, [...(layers.get(layer) ?? []), value]);
  index.set(key, layers);
}

/** The base is at -1. Reading an array there would be slow. */
const layerAt = (active: readonly string[], index: number): string => (index < 0 ? '' : (active[index] as string));

const NO_CHORDS: readonly Binding[] = [];

const sameMembers = (a: Binding, b: Binding): boolean =>
  a.controls.length === b.controls.length && a.controls.every((control) => b.controls.includes(control));

/** Looks up what a control does. `active` lists layers oldest first; the work depends on it, not on the profile's size. */
export class Layers {
  readonly #single = new Map<ControlSpec, ByLayer<Binding[]>>();
  readonly #chords = new Map<ControlSpec, ByLayer<Binding[]>>();
  /** For each control, the layers that bind something made from it. */
  readonly #uses = new Map<ControlSpec, ByLayer<Binding[]>>();

  constructor(profile: Profile) {
    for (const { name, bindings } of profile.layers) {
      for (const binding of bindings) {
        for (const control of binding.controls) {
          file(binding.controls.length > 1 ? this.#chords : this.#single, control, name, binding);
          const origin = originOf(control);
          if (binding.controls.length === 1)
            for (const used of [origin, ...(origin.axes ?? [])]) file(this.#uses, used, name, binding);
        }
      }
    }
  }

  /** The winning binding's action, or else the forwarding of a control that no active binding uses. */
  actionOf(control: ControlSpec, active: readonly string[]): ActionSpec | undefined {
    const layers = this.#single.get(control);
    for (let i = active.length - 1; layers && i >= -1; i--) {
      const binding = layers.get(layerAt(active, i))?.[0];
      if (binding) return binding.action;
    }
    const uses = control.forward && this.#uses.get(control);
    return uses && (uses.has('') || active.some((name) => uses.has(name))) ? undefined : control.forward;
  }

  /** Whether any layer does something with presses of this derived button. */
  isEverPressed(control: ControlSpec): boolean {
    const whole = control.derived?.kind === 'direction' ? this.#single.get(control.derived.of) : undefined;
    const walks = [...(whole?.values() ?? [])].some(([binding]) => binding?.action.kind === 'walk');
    return walks || this.#single.has(control) || this.#chords.has(control);
  }

  /** Whether a stick's direction is bound in a higher layer than the stick is, and so hides its `wasd` or `arrows`. */
  hidesStick(direction: ControlSpec, active: readonly string[]): boolean {
    const height = (control: ControlSpec | undefined): number =>
      active.findLastIndex((name) => control && this.#single.get(control)?.has(name));
    return height(direction) > height(direction.derived?.of);
  }

  /** The active chords that a control is in. */
  chordsOf(control: ControlSpec, active: readonly string[]): readonly Binding[] {
    const layers = this.#chords.get(control);
    if (!layers) return NO_CHORDS;
    const found: Binding[] = [];
    for (let i = active.length - 1; i >= -1; i--) {
      const higher = active.slice(i + 1);
      for (const chord of layers.get(layerAt(active, i)) ?? []) {
        const hidden = chord.controls.some((member) => higher.some((name) => this.#single.get(member)?.has(name)));
        if (!hidden && !found.some((other) => sameMembers(other, chord))) found.push(chord);
      }
    }
    return found;
  }

  /** Every binding in force. */
  activeBindings(active: readonly string[]): Binding[] {
    const singles = [...this.#single.values()].flatMap((layers) => {
      const top = ['', ...active].findLast((name) => layers.has(name));
      return top === undefined ? [] : (layers.get(top) ?? []);
    });
    return [...singles, ...new Set([...this.#chords.keys()].flatMap((control) => this.chordsOf(control, active)))];
  }
}

export const layersFor = memo((profile: Profile) => new Layers(profile));
