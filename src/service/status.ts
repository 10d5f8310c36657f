import { basename } from 'node:path';
import { DEFAULT_ID } from '../library/profile-folder.js';
import { packageVersion } from '../platform/package.js';
import { isInput } from '../router/devices.js';
import type { Service } from './service.js';
import type { DeviceStatus, Status } from './status-shape.js';

export function heldTargets({ router }: Service): string[] {
  return [...router.devices.open.values()].flatMap(({ spec, port }) =>
    port.held.map(({ target }) => (spec.driver.type === 'pc' ? target : `${spec.name}.${target}`)),
  );
}

export function statusOf(service: Service): Status {
  const { router, library, chooser } = service;
  const { active } = service.running;
  const open = [...router.devices.open.values()];
  const devices = open.map(({ spec, port }): DeviceStatus => {
    const { state, message } = port.health;
    return { name: spec.name, type: spec.driver.type, role: isInput(spec) ? 'input' : 'output', state, message };
  });
  const wishes = router.profile ? router.consent.pending(router.profile) : [];
  const fresh = chooser.fallback === DEFAULT_ID && chooser.mine?.starter === true && !chooser.pinned;
  // The starter waits for a gamepad, which the player may not own.
  const awaited = ({ state, role }: DeviceStatus): boolean => fresh && role === 'input' && state === 'missing';
  const troubled =
    !active ||
    active.broken ||
    wishes.length > 0 ||
    devices.some((device) => device.state !== 'connected' && device.state !== 'connecting' && !awaited(device));
  const paused = router.paused.value;
  return {
    version: packageVersion(),
    pid: process.pid,
    state: paused ? 'paused' : troubled ? 'attention' : 'running',
    paused,
    profile: active?.id ?? null,
    pinned: chooser.pinned ?? null,
    default: chooser.fallback,
    mine: chooser.mine?.id ?? chooser.fallback,
    fresh,
    profiles: library.all().map(({ id, path, profile, broken, starter = false }) => ({
      id,
      file: basename(path),
      name: profile?.name ?? id,
      broken,
      usable: Boolean(profile),
      game: profile?.game ?? null,
      programs: [...(profile?.match?.process ?? []), ...(profile?.match?.title ?? [])],
      starter,
    })),
    devices,
    senses: [...new Set(open.flatMap(({ spec, port }) => (port.connected && spec.driver.sense) || []))].sort(),
    layers: service.layers,
    latches: service.latches,
    held: heldTargets(service),
    sendTo: service.sendTo,
    scans: Object.fromEntries(service.scans),
    wishes,
    offer: service.offers.current ?? null,
    notices: service.notices.recent.map(({ time, level, text }) => ({ time, level, text })),
  };
}
