import { Type } from '@sinclair/typebox';
import type { OptionProblem, Usage } from '../../../signals/driver.js';

export type Kind = 'keyboard' | 'mouse';

export const sharedOptions = (kind: Kind) => ({
  name: Type.Optional(
    Type.String({ minLength: 1, description: `Linux: a part of the device's name. Default: every ${kind}.` }),
  ),
  serial: Type.Optional(
    Type.String({ minLength: 1, description: 'Linux: its serial number or Bluetooth address, for one of two alike.' }),
  ),
  port: Type.Optional(
    Type.String({ minLength: 1, description: 'Linux: the socket that it is plugged into, from "inroad devices".' }),
  ),
  exclusive: Type.Optional(
    Type.Boolean({ description: 'Keeps its input from other programs, except while paused. Default: false.' }),
  ),
});

export interface Settings {
  readonly name?: string;
  readonly serial?: string;
  readonly port?: string;
  readonly exclusive?: boolean;
  /** False leaves the pointer's movement alone. */
  readonly motion?: boolean;
}

export const picksOne = ({ name, serial, port }: Settings): boolean => (name ?? serial ?? port) !== undefined;

export function traps(kind: Kind, settings: Settings, { forward }: Usage): OptionProblem[] {
  const parts = kind === 'keyboard' ? 'key' : 'click';
  if (forward && !settings.exclusive) {
    const cause = `Each forwarded ${parts} will arrive twice: once from the ${kind} and once from Inroad.`;
    return [{ cause, fix: 'Add "exclusive: true", or take out "forward".', warning: true }];
  }
  if (!forward && settings.exclusive && !picksOne(settings)) {
    const cause = `This takes every ${kind} away from other programs, and what is not bound will do nothing.`;
    return [
      { option: 'exclusive', cause, fix: 'Add "forward: true", or pick one device with "name:".', warning: true },
    ];
  }
  return [];
}
