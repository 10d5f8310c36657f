// Every export of this file is a driver.

export { command } from './inputs/command/command.js';
export { firmata } from './inputs/firmata/driver.js';
export { gamepad } from './inputs/gamepad/index.js';
export { eyetribe } from './inputs/gaze/eyetribe.js';
export { gazepoint } from './inputs/gaze/gazepoint.js';
export { tobii } from './inputs/gaze/tobii.js';
export { hid } from './inputs/hid/driver.js';
export { keyboard, mouse } from './inputs/keyboard-mouse/index.js';
export { opentrack } from './inputs/opentrack.js';
export { pinscape } from './inputs/pinscape.js';
export { rc } from './inputs/rc/rc.js';
export { remote } from './inputs/remote/index.js';
export { serialButtons } from './inputs/serial-buttons.js';
export { virtual } from './inputs/virtual.js';
export { easyvr } from './inputs/voice/easyvr.js';
export { elechouse } from './inputs/voice/elechouse.js';
export { sound } from './outputs/audio/sound.js';
export { speech } from './outputs/audio/speech.js';
export { bluefruit } from './outputs/bluefruit.js';
export { bluez } from './outputs/bluez/index.js';
export { ch9329 } from './outputs/ch9329.js';
export { virtualGamepad } from './outputs/gamepad/index.js';
export { ledwiz } from './outputs/ledwiz.js';
export { pc } from './outputs/pc/index.js';
export { relayKeys } from './outputs/relaykeys.js';
export { rn42 } from './outputs/rn42.js';
export { usbGadget } from './outputs/usb-gadget.js';
