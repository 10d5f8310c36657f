import type { Observable } from 'rxjs';

export interface Program {
  /** The executable's file name, such as `celeste.exe`. */
  readonly process: string;
  /** Empty where the system does not tell. */
  readonly title: string;
  /** It runs with more privilege than the router, so Windows drops our input to it. */
  readonly elevated?: boolean;
}

/** After `end`, a logoff or shutdown, the process has a few seconds in which to exit. */
export type Interruption = 'lock' | 'unlock' | 'sleep' | 'resume' | 'end';

export type MenuItem =
  | { readonly id: string; readonly label: string; readonly checked?: boolean }
  | { readonly label: string; readonly items: readonly MenuItem[] }
  | 'separator';

export interface TrayView {
  readonly state: 'running' | 'paused' | 'attention';
  /** A camera or a microphone is on. */
  readonly sensing?: boolean;
  readonly tooltip: string;
  readonly menu: readonly MenuItem[];
  /** The id that a plain click on the icon chooses. */
  readonly primary: string;
}

/** In place of the usual one: an elevated logon task on Windows, or a systemd user unit on Linux. */
export type AutostartWay = 'admin' | 'systemd';

/** The user's desktop session. Where a part of it is absent, that part is silent: no observable here errors. */
export interface Desktop {
  /** The program in front, at once and on each change. Where that cannot be known, all that are running. */
  readonly foreground: Observable<readonly Program[]>;
  /** Following `foreground` costs time even while nothing changes. */
  readonly polls?: boolean;
  /** One lock may be reported twice, and not every screen locker reports its unlock. */
  readonly interruptions: Observable<Interruption>;
  /** The programs that a player might choose as their game. */
  programs(): Promise<readonly Program[]>;
  /** Shows an icon while subscribed to, and emits the id of each item chosen. */
  tray(views: Observable<TrayView>): Observable<string>;
  notify(title: string, text: string): void;
  /** Opens a folder or a web address with the user's own program for it. */
  open(place: string): void;
  /** Starts `command` at each logon, with no console window, or stops doing so. Returns a sentence saying what it did. */
  setAutostart(id: string, command: readonly string[] | undefined, way?: AutostartWay): Promise<string>;
}

export function samePrograms(a: readonly Program[], b: readonly Program[]): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ process, title, elevated }, i) =>
        process === b[i]?.process && title === b[i].title && elevated === b[i].elevated,
    )
  );
}

/** The first of each executable, in the order given. */
export function oneOfEach(programs: readonly Program[]): Program[] {
  const seen = new Set<string>();
  return programs.filter(({ process }) => process !== '' && !seen.has(process) && seen.add(process));
}

/** Users' text as one line of at most `limit` UTF-16 units, with nothing in it that a menu or a bus would refuse. */
export function oneLine(text: string, limit: number): string {
  const line = text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ');
  return (line.length > limit ? `${line.slice(0, limit - 1)}…` : line).replace(/\p{Cs}/gu, '');
}
