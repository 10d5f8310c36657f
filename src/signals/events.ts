/** `motion` is relative pointer movement and `text` is typed text; both come from sources that act as a keyboard or mouse. */
export type ControlKind = 'button' | 'pulse' | 'axis' | 'stick' | 'point' | 'motion' | 'text';

export interface Control {
  readonly kind: ControlKind;
  /** What the player calls it, where its name does not say: "Open mouth". */
  readonly label?: string;
  /** A stick's x and y axes, which the device must also declare. */
  readonly axes?: readonly [string, string];
  /** The built-in target that `forward: true` sends it to, where that is not the target of the same name. */
  readonly forward?: string;
  /** For a pulse that is one step of a wheel or knob: each is a press of its own, however fast they come. */
  readonly notch?: boolean;
  /** It costs something to report, so the driver does so only while it is among its context's `wanted`. */
  readonly onDemand?: boolean;
}

/** A device's controls by lower-case name. */
export type Controls = Readonly<Record<string, Control>>;

/**
 * What a device reports. Repeating a present value is harmless. `initial` marks a state that was found on
 * connecting, which is no press: a device that reports only changes never sets it.
 */
export type InputEvent = Change & {
  /**
   * How many ms ago it happened, by the device's or the system's own timestamp. Leave it out if there is none.
   * It lets presses that queued while the router was held up keep their real lengths and gaps.
   */
  readonly age?: number;
};

type Change =
  | { readonly kind: 'button'; readonly control: string; readonly down: boolean; readonly initial?: boolean }
  | { readonly kind: 'pulse'; readonly control: string }
  /** Axes that changed together, so that a stick moves as one. -1..1, triggers 0..1; right and down are positive. */
  | { readonly kind: 'axes'; readonly values: Readonly<Record<string, number>>; readonly initial?: boolean }
  /** Fractions of the screen from its top left. */
  | { readonly kind: 'point'; readonly control: string; readonly x: number; readonly y: number }
  | { readonly kind: 'lost'; readonly control: string }
  /** Pixels; right and down are positive. */
  | { readonly kind: 'motion'; readonly control: string; readonly dx: number; readonly dy: number }
  | { readonly kind: 'text'; readonly control: string; readonly text: string };

/** An `axis` runs -1..1 and a `level` 0..1; both are sent as `level` events. A `notch` is one step of a wheel. */
export type TargetKind = 'button' | 'axis' | 'level' | 'notch' | 'motion' | 'position' | 'text';

/** A device's targets by lower-case name, such as `key.a` or `3`. */
export type Targets = Readonly<Record<string, TargetKind>>;

/** What a device is told to do. `target` is one of the names that it declared. */
export type OutputEvent =
  | { readonly kind: 'button'; readonly target: string; readonly down: boolean }
  | { readonly kind: 'level'; readonly target: string; readonly value: number }
  | { readonly kind: 'notch'; readonly target: string }
  /** Whole pixels. */
  | { readonly kind: 'motion'; readonly target: string; readonly dx: number; readonly dy: number }
  /** Fractions of the screen, clamped to 0..1. */
  | { readonly kind: 'position'; readonly target: string; readonly x: number; readonly y: number }
  | { readonly kind: 'text'; readonly target: string; readonly text: string };
