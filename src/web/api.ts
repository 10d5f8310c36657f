import { forPage } from './words/messages.js';

const STORED = 'inroad-token';

let token = '';

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Calls the service. Rejects with an error whose message is for the user. */
export async function call<T>(path: string, body?: object, method = body ? 'POST' : 'GET'): Promise<T> {
  const request = { method, headers: { authorization: `Bearer ${token}` }, body: body && JSON.stringify(body) };
  const response = await fetch(path, request).catch(() => {
    throw new Error('Inroad does not answer. Start it again, and this page will carry on.');
  });
  const answer = await response.json();
  if (!response.ok) throw new Refused(response.status, forPage(answer.error));
  return answer;
}

export const profilePath = (id: string, action = ''): string => `/api/profiles/${encodeURIComponent(id)}${action}`;

/** Takes the token, or a ticket for it, from the address, and removes it from there and from the history. */
export async function signIn(): Promise<void> {
  const given = new URLSearchParams(location.hash.slice(1));
  const ticket = given.get('ticket');
  if (ticket || given.has('token')) history.replaceState(null, '', location.pathname);
  const exchanged = ticket
    ? await call<{ token: string }>('/api/ticket', { ticket }).catch(() => undefined)
    : undefined;
  token = given.get('token') ?? exchanged?.token ?? '';
  try {
    token ||= localStorage.getItem(STORED) ?? '';
    localStorage.setItem(STORED, token);
  } catch {
    // Without storage the page works until it is closed.
  }
}

export function openSocket(): WebSocket {
  return new WebSocket(`ws://${location.host}/api/events`, ['inroad', `token.${token.replace(/\W/g, '')}`]);
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/plain' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
}
