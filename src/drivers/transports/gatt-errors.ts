import { DeviceError, messageOf } from '../../signals/health.js';

export const unpaired = (name: string): DeviceError =>
  new DeviceError('missing', `${name} is not paired with this computer. Pair it in the Bluetooth settings.`);

export const unreachable = (name: string): DeviceError =>
  new DeviceError('missing', `${name} does not answer. Turn it on, bring it near, and check that Bluetooth is on.`);

export const unfamiliar = (name: string): DeviceError =>
  new DeviceError('failed', `${name} does not offer the expected service. Update its firmware, then pair it anew.`);

export const unwritten = (name: string, error: unknown): DeviceError =>
  new DeviceError('failed', `${name} did not take a message (${messageOf(error)}). Turn it off and on again.`);
