export const HEALTH_STATES = ['connecting', 'connected', 'missing', 'no-permission', 'failed'] as const;
export type HealthState = (typeof HEALTH_STATES)[number];

/** Leaving `connected` is a disconnect: everything that the device started is let go. */
export interface Health {
  readonly kind: 'health';
  readonly state: HealthState;
  /** A sentence for the player. Unless all is well, it says what to do. */
  readonly message: string;
  /**
   * With `connected`: the device works, but has lost the player, as a camera has when they turn away. All that it
   * started is let go, and its input does not count until a health without this. The profile in use does not change.
   */
  readonly away?: boolean;
}

export function health(state: HealthState, message: string): Health {
  return { kind: 'health', state, message };
}

/** An error that the player can act on. Thrown or emitted by a driver, it becomes that device's health. */
export class DeviceError extends Error {
  /** Another program has the device or its port. */
  readonly busy?: boolean;

  constructor(
    readonly state: 'missing' | 'no-permission' | 'failed',
    message: string,
    { busy = false }: { readonly busy?: boolean } = {},
  ) {
    super(message);
    this.busy = busy;
  }
}

/** Whether an error, or one that caused it, is a DeviceError that is `busy`. */
export function isBusy(error: unknown): boolean {
  return error instanceof DeviceError ? error.busy === true : error instanceof Error && isBusy(error.cause);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function healthOf(error: unknown): Health {
  if (error instanceof DeviceError) return health(error.state, error.message);
  return health(
    'failed',
    `${messageOf(error).replace(/\.$/, '')}. Reconnect the device; if this stays, run "inroad doctor".`,
  );
}
