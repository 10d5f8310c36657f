import { type Program, samePrograms } from '../../desktop.js';
import { ffi } from '../../ffi.js';
import { callback, type Handle, win32 } from './api.js';
import { TIMERS } from './messages.js';
import { isStoreFrame, ownerOf, programOf } from './programs.js';

const EVENT_SYSTEM_FOREGROUND = 3;
const EVENT_SYSTEM_MINIMIZEEND = 0x17;
const EVENT_OBJECT_NAMECHANGE = 0x800c;
const OBJID_WINDOW = 0;
const SETTLE_MS = 100;
const WINE_POLL_MS = 150;
/** How many more looks a Store game gets to appear in its frame, for which there is no event. */
const STORE_LOOKS = 50;

/** Reports the program in front. It must live on the thread that pumps `window`'s messages. */
export class ForegroundWatch {
  readonly #hooks: Handle[];
  #titleHook: Handle = 0;
  #front: Handle = 0;
  #frontOwner = 0;
  #reported: Program[] | undefined;
  #looksLeft = 0;

  readonly #onEvent = callback(
    'void',
    ['intptr', 'uint', 'intptr', 'int', 'int', 'uint', 'uint'],
    (_hook: Handle, event: number, source: Handle, object: number) => {
      if (event === EVENT_OBJECT_NAMECHANGE) {
        if (source === this.#front && object === OBJID_WINDOW) this.look();
        return;
      }
      win32.KillTimer(this.window, TIMERS.poll);
      this.look();
      // After Alt+Tab the event can come before the change, or name the switcher instead.
      this.#looksLeft = STORE_LOOKS;
      win32.SetTimer(this.window, TIMERS.settle, SETTLE_MS, null);
    },
  );

  constructor(
    private readonly window: Handle,
    private readonly report: (programs: Program[]) => void,
  ) {
    this.#hooks = [EVENT_SYSTEM_FOREGROUND, EVENT_SYSTEM_MINIMIZEEND].map((event) => this.#hook(event, 0));
    // Older releases of Wine accept the hooks but raise no events. Polling ends with the first event.
    if (win32.wine_get_version() || this.#hooks.includes(0)) win32.SetTimer(window, TIMERS.poll, WINE_POLL_MS, null);
    this.look();
  }

  #hook(event: number, pid: number): Handle {
    return win32.SetWinEventHook(event, event, 0, this.#onEvent, pid, 0, 0);
  }

  look(): void {
    const front = win32.GetForegroundWindow();
    const owner = front && ownerOf(front);
    // Nothing is in front for an instant during a switch, and we are while our menu is open. Neither is a change.
    if (!owner || owner === process.pid) {
      if (!this.#reported) this.#tell([]);
      return;
    }
    this.#front = front;
    if (owner !== this.#frontOwner) {
      // Names change all the time across the desktop, so listen to this one process only.
      if (this.#titleHook) win32.UnhookWinEvent(this.#titleHook);
      this.#titleHook = this.#hook(EVENT_OBJECT_NAMECHANGE, owner);
      this.#frontOwner = owner;
    }
    this.#tell([programOf(front)]);
  }

  settle(): void {
    this.look();
    const waiting = isStoreFrame(this.#reported?.[0]?.process ?? '') && this.#looksLeft-- > 0;
    if (!waiting) win32.KillTimer(this.window, TIMERS.settle);
  }

  #tell(programs: Program[]): void {
    if (this.#reported && samePrograms(programs, this.#reported)) return;
    this.#reported = programs;
    this.report(programs);
  }

  close(): void {
    for (const hook of [...this.#hooks, this.#titleHook]) if (hook) win32.UnhookWinEvent(hook);
    ffi().unregister(this.#onEvent);
  }
}
