import { Store } from './store.js';

function read(): string[] {
  try {
    return location.hash.slice(1).split('/').map(decodeURIComponent);
  } catch {
    return [];
  }
}

/** The parts of the address after `#`, such as game, celeste and text. */
export const place = new Store(read());

export const addressOf = (...parts: string[]): string => `#${parts.map(encodeURIComponent).join('/')}`;

export function go(...parts: string[]): void {
  location.hash = addressOf(...parts);
}

addEventListener('hashchange', () => (/^#(token|ticket)=/.test(location.hash) ? location.reload() : place.set(read())));
