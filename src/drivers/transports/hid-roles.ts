import { type HidInfo, type HidSelector, matches } from './hid-devices.js';

export interface HidRole extends HidSelector {
  /** The device's name in the profile. */
  readonly role: string;
  /** Roles with one purpose never share a device unless they name it. Default: `input`. */
  readonly purpose?: 'input' | 'lights' | 'shared';
}

interface Seat {
  settings: HidRole;
  holds?: HidInfo;
  /** The device that it had last. */
  had?: HidInfo;
  /** Until when it counts as waiting for its device. */
  waitsUntil: number;
}

/** Longer than the pause between a role's attempts to open. */
const PATIENCE_MS = 5000;

const isPinned = ({ serial, port }: HidSelector): boolean => serial !== undefined || port !== undefined;

/** 0 for another device. Cheap devices share one serial number, so the same port as well is the better match. */
function likeness(a: HidInfo | undefined, b: HidInfo): number {
  if (a?.vendor !== b.vendor || a.product !== b.product || a.collection !== b.collection) return 0;
  if (a.serial !== b.serial) return 0;
  return (a.serial ? 1 : 0) + (a.port === b.port ? 2 : 0);
}

/** Shares devices out among roles, so that identical ones go back to the roles that had them, in any order. */
export class HidRoles {
  readonly #seats = new Map<string, Seat>();

  constructor(private readonly now: () => number) {}

  /** Says that a role is looking for its device, before any role chooses. */
  wait(settings: HidRole): void {
    const had = this.#seats.get(settings.role)?.had;
    this.#seats.set(settings.role, { settings, had, waitsUntil: this.now() + PATIENCE_MS });
  }

  /** The devices that a waiting role may take, best first. */
  choices(settings: HidRole, devices: readonly HidInfo[]): HidInfo[] {
    const { role, purpose = 'input' } = settings;
    const had = this.#seats.get(role)?.had;
    const rivals = [...this.#seats.values()].filter(
      (seat) =>
        seat.settings.role !== role &&
        (seat.settings.purpose ?? 'input') === purpose &&
        (seat.holds || seat.waitsUntil > this.now()),
    );
    const isTheirs = (seat: Seat, info: HidInfo): boolean => {
      if (seat.holds) return seat.holds.path === info.path && seat.holds.collection === info.collection;
      if (!matches(seat.settings, info)) return false;
      const namesMore = seat.settings.vendor !== undefined && settings.vendor === undefined;
      return isPinned(seat.settings) || namesMore || likeness(seat.had, info) > likeness(had, info);
    };
    const free = (info: HidInfo): boolean =>
      purpose === 'shared' || isPinned(settings) || !rivals.some((seat) => isTheirs(seat, info));
    return devices
      .filter((info) => matches(settings, info) && free(info))
      .sort((a, b) => likeness(had, b) - likeness(had, a) || a.port.localeCompare(b.port));
  }

  take(role: string, info: HidInfo): void {
    const seat = this.#seats.get(role);
    if (seat) seat.holds = seat.had = info;
  }

  /** A role that has `lost` its device keeps its claim to it; one that was closed does not. */
  leave(role: string, lost: boolean): void {
    const seat = this.#seats.get(role);
    if (seat) Object.assign(seat, { holds: undefined, waitsUntil: lost ? this.now() + PATIENCE_MS : 0 });
  }
}
