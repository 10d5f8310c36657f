import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { concatMap, filter, map, Observable, reduce, startWith, timeout } from 'rxjs';
import type { Program } from '../../desktop.js';
import { programOfWindow } from './processes.js';

const ANSWER_MS = 5000;

/** What a socket sends until it ends. Hyprland waits for the request, so that is written at once. */
function listen(path: string, request = ''): Observable<string> {
  return new Observable((subscriber) => {
    const socket = connect(path).setEncoding('utf8');
    socket.on('data', (text: string) => subscriber.next(text));
    socket.on('end', () => (request ? subscriber.complete() : subscriber.error(new Error('Hyprland has gone.'))));
    socket.on('error', (error) => subscriber.error(error));
    if (request) socket.write(request);
    return () => socket.destroy();
  });
}

function programsIn(json: string): Program[] {
  const window = JSON.parse(json) as Record<string, unknown>;
  if (window.pid === undefined) return [];
  return [programOfWindow(window.pid, window.class, window.title)];
}

/** The program that has the keyboard. Its event names no process, so each one is followed by a question. */
export function focusOnHyprland(instance: string, runtimeFolder = ''): Observable<Program[]> {
  // Before version 0.40 the sockets were under /tmp.
  const folders = [join(runtimeFolder, 'hypr', instance), join('/tmp', 'hypr', instance)] as const;
  const folder = folders.find((each) => existsSync(each)) ?? folders[0];
  let unfinished = '';
  function tellsOfFocus(text: string): boolean {
    const lines = (unfinished + text).split('\n');
    unfinished = lines.pop()?.slice(0, 64) ?? '';
    return lines.some((line) => line.startsWith('activewindow>>'));
  }
  const ask = listen(join(folder, '.socket.sock'), 'j/activewindow').pipe(
    reduce((all, part) => all + part, ''),
    timeout(ANSWER_MS),
    map(programsIn),
  );
  return listen(join(folder, '.socket2.sock')).pipe(
    filter(tellsOfFocus),
    startWith(''),
    concatMap(() => ask),
  );
}
