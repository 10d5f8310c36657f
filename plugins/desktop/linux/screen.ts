import { type Monitor, UserError } from 'inroad';
import { bytesAt, library, pointerIn } from '../helper/native.js';
import { type Box, NotYet, type Picture, poll, visiblePart } from '../helper/system.js';
import { Display, longs, longsIn, takeBytes, xlib } from './xlib.js';

const xrandr = library('libXrandr.so.2', { XRRGetMonitors: 'intptr_t (intptr_t, long, int, void *)' });

const MONITOR = { size: 56, primary: 8, x: 20 };
const ATTRIBUTES = { size: 136, width: 8, height: 12, mapState: 92, overrideRedirect: 120 };
const IMAGE = { size: 64, data: 16, bytesPerLine: 44, redMask: 56 };
const VIEWABLE = 2;
const Z_PIXMAP = 2;
const CLIENT_MESSAGE = 33;
const TO_WINDOW_MANAGER = (1 << 19) | (1 << 20);
/** Says that the user asked, so that the window manager does not take it for a program stealing the focus. */
const FROM_PAGER = 2;
const REVERT_TO_PARENT = 2;
const FOCUSING_MS = 1500;

/** The windows of an X display, with or without a window manager. */
export class Screen {
  readonly #x = new Display();

  #attributes(window: number): Buffer {
    const attributes = Buffer.alloc(ATTRIBUTES.size);
    xlib.XGetWindowAttributes(this.#x.handle, window, attributes);
    return attributes;
  }

  #family(window: number): { parent: number; children: number[] } {
    const [root, parent, children, count] = [longs([0]), longs([0]), longs([0]), longs([0])];
    xlib.XQueryTree(this.#x.handle, window, root, parent, children, count);
    return { parent: pointerIn(parent), children: longsIn(takeBytes(pointerIn(children), count.readUInt32LE() * 8)) };
  }

  #isManaged(): boolean {
    const [check] = this.#x.numbers(this.#x.root, '_NET_SUPPORTING_WM_CHECK');
    return check !== undefined && this.#x.numbers(check, '_NET_SUPPORTING_WM_CHECK')[0] === check;
  }

  /** Front to back. */
  windows(): number[] {
    if (this.#isManaged()) return this.#x.numbers(this.#x.root, '_NET_CLIENT_LIST_STACKING').reverse();
    const shown = this.#family(this.#x.root).children.filter((window) => {
      const attributes = this.#attributes(window);
      return attributes.readInt32LE(ATTRIBUTES.mapState) === VIEWABLE && !attributes[ATTRIBUTES.overrideRedirect];
    });
    return shown.reverse();
  }

  active(): number | undefined {
    if (this.#isManaged()) return this.#x.numbers(this.#x.root, '_NET_ACTIVE_WINDOW')[0];
    const focus = longs([0]);
    xlib.XGetInputFocus(this.#x.handle, focus, longs([0]));
    // 0 and 1 stand for no window, and for whichever is under the pointer.
    for (let window = pointerIn(focus); window > 1; ) {
      const { parent } = this.#family(window);
      if (parent === this.#x.root) return window;
      window = parent;
    }
    return undefined;
  }

  describe(window: number): { title: string; pid: number; classes: string[] } {
    const text = (name: string, encoding: BufferEncoding): string => this.#x.property(window, name).toString(encoding);
    return {
      title: text('_NET_WM_NAME', 'utf8') || text('WM_NAME', 'latin1'),
      pid: this.#x.numbers(window, '_NET_WM_PID')[0] ?? 0,
      classes: text('WM_CLASS', 'latin1').split('\0'),
    };
  }

  box(window = this.#x.root): Box {
    const attributes = this.#attributes(window);
    const [x, y] = [longs([0]), longs([0])];
    xlib.XTranslateCoordinates(this.#x.handle, window, this.#x.root, 0, 0, x, y, longs([0]));
    const [width, height] = [attributes.readInt32LE(ATTRIBUTES.width), attributes.readInt32LE(ATTRIBUTES.height)];
    return { x: x.readInt32LE(), y: y.readInt32LE(), width, height };
  }

  async focus(window: number): Promise<void> {
    const x = this.#x;
    if (this.#isManaged()) {
      x.send(x.root, TO_WINDOW_MANAGER, CLIENT_MESSAGE, [window, x.atom('_NET_ACTIVE_WINDOW'), 32, FROM_PAGER]);
    } else {
      xlib.XRaiseWindow(x.handle, window);
      xlib.XSetInputFocus(x.handle, window, REVERT_TO_PARENT, 0);
    }
    if (await poll(FOCUSING_MS, () => this.active() === window)) return;
    throw new NotYet(
      'The desktop did not bring that window to the front. Close any open menu or dialog, and try again.',
    );
  }

  /** Without RandR, the whole display is one monitor. */
  monitors(): Monitor[] {
    const found: Monitor[] = [];
    try {
      const count = Buffer.alloc(4);
      const list = xrandr.XRRGetMonitors(this.#x.handle, this.#x.root, 1, count);
      const bytes = takeBytes(list, Math.max(0, count.readInt32LE()) * MONITOR.size);
      for (let at = 0; at < bytes.length; at += MONITOR.size) {
        const [left = 0, top = 0, width = 0, height = 0] = [0, 4, 8, 12].map((i) =>
          bytes.readInt32LE(at + MONITOR.x + i),
        );
        found.push({ left, top, width, height, primary: bytes.readInt32LE(at + MONITOR.primary) !== 0 });
      }
    } catch {
      // The library is not installed.
    }
    const { width, height } = this.box();
    return found.length > 0 ? found : [{ left: 0, top: 0, width, height, primary: true }];
  }

  /** What the screen shows there, including whatever covers a window. */
  capture(area: Box): Picture {
    const { x, y, width, height } = visiblePart(area, this.box());
    const image = xlib.XGetImage(this.#x.handle, this.#x.root, x, y, width, height, -1, Z_PIXMAP);
    if (!image) throw new UserError('This desktop does not let programs see the screen. Log in to an X11 session.');
    try {
      const header = bytesAt(image, IMAGE.size);
      if (header.readInt32LE(IMAGE.bytesPerLine) !== width * 4 || pointerIn(header, IMAGE.redMask) !== 0xff0000) {
        throw new UserError('Screenshots need a display with 24-bit colour. Change its colour depth.');
      }
      return { width, height, pixels: bytesAt(pointerIn(header, IMAGE.data), width * height * 4) };
    } finally {
      xlib.XDestroyImage(image);
    }
  }
}
