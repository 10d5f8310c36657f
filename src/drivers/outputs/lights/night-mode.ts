import { Type } from '@sinclair/typebox';
import type { DeviceAction } from '../../../signals/driver.js';
import { Choice } from '../../../signals/options.js';

export const nightModeAction: DeviceAction = {
  summary: 'Keeps noisy ports off, or lets them work again.',
  argument: Type.Union([Choice(['on', 'off', 'toggle'], 'on, off or toggle.'), Type.Boolean()]),
};

/** Whether it is night once the action has run. */
export function nightAfter(argument: unknown, night: boolean): boolean {
  const word = String(argument).toLowerCase();
  return word === 'toggle' ? !night : word === 'on' || word === 'true';
}
