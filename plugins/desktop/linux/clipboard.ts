import { UserError } from 'inroad';
import { koffi } from '../helper/native.js';
import { Display, EVENT_BYTES, longs, longsIn, xlib } from './xlib.js';

const SELECTION_REQUEST = 30;
const SELECTION_NOTIFY = 31;
const REPLACE = 0;
const UTF8_FORMS = ['UTF8_STRING', 'text/plain;charset=utf-8', 'TEXT'];

/** X keeps no clipboard of its own: whoever copied hands the text to each program that pastes. */
export class Clipboard {
  readonly #x = new Display();
  readonly #window = xlib.XCreateSimpleWindow(this.#x.handle, this.#x.root, 0, 0, 1, 1, 0, 0, 0);
  #text = '';
  /** Kept, because koffi stops polling when the handle is collected. */
  readonly polling = koffi().node.poll(xlib.XConnectionNumber(this.#x.handle), { readable: true }, () => this.#serve());

  copy(text: string): void {
    const { handle } = this.#x;
    this.#text = text;
    xlib.XSetSelectionOwner(handle, this.#x.atom('CLIPBOARD'), this.#window, 0);
    const owner = xlib.XGetSelectionOwner(handle, this.#x.atom('CLIPBOARD'));
    this.#serve();
    if (!owner) throw new UserError('The clipboard could not be set. Try again, or type the text instead.');
  }

  #serve(): void {
    const event = Buffer.alloc(EVENT_BYTES);
    while (xlib.XPending(this.#x.handle) > 0) {
      xlib.XNextEvent(this.#x.handle, event);
      if (event.readInt32LE() !== SELECTION_REQUEST) continue;
      const [requestor = 0, selection = 0, target = 0, named = 0, time = 0] = longsIn(event).slice(5);
      const property = named || target;
      const given = this.#give(requestor, property, target);
      this.#x.send(requestor, 0, SELECTION_NOTIFY, [requestor, selection, target, given ? property : 0, time]);
    }
  }

  #give(requestor: number, property: number, target: number): boolean {
    const x = this.#x;
    const put = (type: string, format: 8 | 32, data: Buffer): boolean => {
      const count = format === 8 ? data.length : data.length / 8;
      xlib.XChangeProperty(x.handle, requestor, property, x.atom(type), format, REPLACE, data, count);
      return true;
    };
    const forms = ['TARGETS', 'STRING', ...UTF8_FORMS];
    const form = forms.find((name) => x.atom(name) === target);
    if (form === 'TARGETS') return put('ATOM', 32, longs(forms.map((name) => x.atom(name))));
    if (form === 'STRING') return put(form, 8, Buffer.from(this.#text.replace(/[\u0100-\u{10ffff}]/gu, '?'), 'latin1'));
    return form !== undefined && put(form === 'TEXT' ? 'UTF8_STRING' : form, 8, Buffer.from(this.#text));
  }
}
