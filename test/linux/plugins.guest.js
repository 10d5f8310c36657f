// One guest serves both, since booting is the slow part.
export * from './midi.guest.js';
export * from './vibekeys.guest.js';
