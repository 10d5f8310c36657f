// Every export of this file is a driver.
export { serialButtons } from './inputs/serial-buttons.js';
export { virtual } from './inputs/virtual.js';
