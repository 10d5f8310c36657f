import { once, UserError } from 'inroad';
import { bytesAt, koffi, library, pointerIn } from '../helper/native.js';

export const xlib = library('libX11.so.6', {
  XOpenDisplay: 'intptr_t (void *)',
  XSetErrorHandler: 'intptr_t (void *)',
  XDefaultRootWindow: 'long (intptr_t)',
  XConnectionNumber: 'int (intptr_t)',
  XInternAtom: 'long (intptr_t, const char *, int)',
  XFree: 'int (intptr_t)',
  XSync: 'int (intptr_t, int)',
  XPending: 'int (intptr_t)',
  XNextEvent: 'int (intptr_t, void *)',
  XSendEvent: 'int (intptr_t, long, int, long, void *)',
  XGetWindowProperty: 'int (intptr_t, long, long, long, long, int, long, void *, void *, void *, void *, void *)',
  XChangeProperty: 'int (intptr_t, long, long, long, int, int, void *, int)',
  XQueryTree: 'int (intptr_t, long, void *, void *, void *, void *)',
  XGetWindowAttributes: 'int (intptr_t, long, void *)',
  XTranslateCoordinates: 'int (intptr_t, long, long, int, int, void *, void *, void *)',
  XGetInputFocus: 'int (intptr_t, void *, void *)',
  XSetInputFocus: 'int (intptr_t, long, int, long)',
  XRaiseWindow: 'int (intptr_t, long)',
  XGetImage: 'intptr_t (intptr_t, long, int, int, uint, uint, long, int)',
  XDestroyImage: 'int (intptr_t)',
  XCreateSimpleWindow: 'long (intptr_t, long, int, int, uint, uint, uint, long, long)',
  XSetSelectionOwner: 'int (intptr_t, long, long, long)',
  XGetSelectionOwner: 'long (intptr_t, long)',
});

/** A window can close between two calls, and Xlib's own answer to that is to exit. */
const ignoreErrors = once(() =>
  xlib.XSetErrorHandler(koffi().register(() => 0, koffi().pointer(koffi().proto('int', ['void *', 'void *'])))),
);

/** Xlib's structures are mostly made of longs. */
export const longs = (values: readonly number[]): Buffer => Buffer.from(BigInt64Array.from(values, BigInt).buffer);

export const longsIn = (bytes: Buffer): number[] =>
  Array.from({ length: bytes.length >> 3 }, (_, i) => pointerIn(bytes, i * 8));

export const EVENT_BYTES = 192;
const LONGEST_PROPERTY = 16_384;

/** A connection to the X server, kept until the process ends. */
export class Display {
  readonly handle: number;
  readonly root: number;

  constructor() {
    try {
      this.handle = xlib.XOpenDisplay(null);
    } catch {
      throw new UserError('The X11 library is not installed. Install libx11-6 (libX11 on Fedora and Arch).');
    }
    if (!this.handle) {
      throw new UserError('There is no X11 display. Start Inroad from within your desktop, so that DISPLAY is set.');
    }
    ignoreErrors();
    this.root = xlib.XDefaultRootWindow(this.handle);
  }

  atom(name: string): number {
    return xlib.XInternAtom(this.handle, name, 0);
  }

  /** Empty if the window lacks it. Numbers come as longs. */
  property(window: number, name: string): Buffer {
    const [type, format, count, more, data] = [longs([0]), longs([0]), longs([0]), longs([0]), longs([0])];
    const atom = this.atom(name);
    xlib.XGetWindowProperty(this.handle, window, atom, 0, LONGEST_PROPERTY, 0, 0, type, format, count, more, data);
    return takeBytes(pointerIn(data), pointerIn(count) * (format.readInt32LE() === 32 ? 8 : 1));
  }

  numbers(window: number, name: string): number[] {
    return longsIn(this.property(window, name));
  }

  /** `fields` are the event's longs after its type, serial number, origin and display. */
  send(window: number, mask: number, type: number, fields: readonly number[]): void {
    const event = Buffer.concat([longs([type, 0, 0, 0, ...fields])], EVENT_BYTES);
    xlib.XSendEvent(this.handle, window, 0, mask, event);
    xlib.XSync(this.handle, 0);
  }
}

/** Copies and frees memory that Xlib has handed over. */
export function takeBytes(address: number, length: number): Buffer {
  if (!address) return Buffer.alloc(0);
  const bytes = bytesAt(address, length);
  xlib.XFree(address);
  return bytes;
}
