import type { Scheme } from '../../service/steering/scheme.js';
import { findKey } from '../../signals/keys.js';
import { listeners, shown, tell } from '../live.js';
import { Store } from '../store.js';

// Asks the service for the player's controls while this page is in front.

const ASK_MS = 1000;

/** The controls that work this page just now. */
export const scheme = new Store<Scheme | null>(null);
/** The profile whose real bindings are being tried. */
const practising = new Store<string | undefined>(undefined);
/** The player has taken their controls back, until they next come to this page. */
export const left = new Store(false);
/** Told what a practised profile would have sent to the game. */
export const signListeners = new Set<(signs: readonly string[]) => void>();

/** The last controls that worked it, which are the same ones while practising. */
export let lastScheme: Scheme | undefined;

function ask(): void {
  const inFront = document.hasFocus() && !document.hidden;
  const profile = practising.value;
  tell(
    !inFront
      ? { attend: 'off' }
      : profile !== undefined
        ? { attend: 'practise', profile }
        : { attend: left.value ? 'off' : 'steer' },
  );
}

/** Gives what ends it. */
export function practise(profile: string): () => void {
  practising.set(profile);
  return () => practising.set(undefined);
}

/** The name that Inroad has for the key of an event. */
export const keyNameOf = ({ code }: KeyboardEvent): string | undefined =>
  findKey(
    code
      .replace(/^(Key|Digit)/, '')
      .replace(/^Numpad(?=\d)/, 'kp')
      .toLowerCase(),
  )?.name;

/** A switch that types a key reaches the page twice, unless Inroad has taken it from other programs. */
function swallow(event: KeyboardEvent): void {
  const lent = scheme.value ?? (practising.value === undefined ? undefined : lastScheme);
  if (!lent?.keys.some(({ typed }) => typed !== undefined && typed === keyNameOf(event))) return;
  event.preventDefault();
  event.stopPropagation();
}

export function attend(): void {
  listeners.add((message) => {
    if (message.type === 'practised') for (const listener of [...signListeners]) listener(message.signs);
    if (message.type !== 'scheme' || JSON.stringify(message.scheme) === JSON.stringify(scheme.value)) return;
    lastScheme = message.scheme ?? lastScheme;
    scheme.set(message.scheme);
  });
  let link = shown.value.link;
  shown.follow((now) => {
    if (now.link !== link) ask();
    link = now.link;
  });
  practising.follow(ask);
  left.follow(ask);
  addEventListener('focus', () => left.set(false));
  addEventListener('blur', ask);
  document.addEventListener('visibilitychange', ask);
  for (const name of ['keydown', 'keyup'] as const) addEventListener(name, swallow, true);
  setInterval(ask, ASK_MS);
}
