import koffi from 'koffi';
import { onTestFinished } from 'vitest';

/** Asks an X server, through Xlib, which keys are down. */
export function watchKeys(display) {
  const xlib = koffi.load('libX11.so.6');
  const connection = xlib.func('void *XOpenDisplay(const char *)')(display);
  if (!connection) throw new Error(`The display ${display} does not open`);
  const query = xlib.func('int XQueryKeymap(void *, void *)');
  const keysym = xlib.func('unsigned long XStringToKeysym(const char *)');
  const keycode = xlib.func('uint8_t XKeysymToKeycode(void *, unsigned long)');
  onTestFinished(() => void xlib.func('int XCloseDisplay(void *)')(connection));
  return {
    anyDown() {
      const bits = Buffer.alloc(32);
      query(connection, bits);
      return bits.some(Boolean);
    },
    /** `name` is X's own, such as `w`, `space` or `Shift_L`. */
    isDown(name) {
      const bits = Buffer.alloc(32);
      query(connection, bits);
      const code = keycode(connection, keysym(name));
      return Boolean(bits[code >> 3] & (1 << (code & 7)));
    },
  };
}
