// One guest serves them all, since booting is the slow part.
export * from './camera.guest.js';
export * from './midi.guest.js';
export * from './vibekeys.guest.js';
