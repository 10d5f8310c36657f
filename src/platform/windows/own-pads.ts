/** A virtual pad that this process has plugged in. Windows shows it like any other, and reading it would make a loop. */
export interface OwnPad {
  /** It appears as a HID device, and not to XInput. */
  readonly hid: boolean;
  /** The XInput slots that are, or may be, this pad. Never rejects. */
  slots(): Promise<readonly number[]>;
}

export const ownPads = new Set<OwnPad>();
