/**
 * A pause this long means that the process has hung or was stopped, or that the machine slept.
 * Raise it on a very slow machine, or to pause the router in a debugger.
 */
export const HANG_MS = Number(process.env.INROAD_HANG_MS) || 2000;
