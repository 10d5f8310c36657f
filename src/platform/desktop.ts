import type { Observable } from 'rxjs';

export interface Program {
  /** The executable's file name, such as `celeste.exe`. */
  readonly process: string;
  /** Empty where the system does not tell. */
  readonly title: string;
  /** It runs with more privilege than the router, so Windows drops our input to it. */
  readonly elevated?: boolean;
}

export type Interruption = 'lock' | 'unlock' | 'sleep' | 'resume';

export type MenuItem =
  | { readonly id: string; readonly label: string; readonly checked?: boolean }
  | { readonly label: string; readonly items: readonly MenuItem[] }
  | 'separator';

export interface TrayView {
  readonly state: 'running' | 'paused' | 'attention';
  readonly tooltip: string;
  readonly menu: readonly MenuItem[];
  /** The id that a plain click on the icon chooses. */
  readonly primary: string;
}

/** The user's desktop session. Where a part of it is absent, that part is silent: no observable here errors. */
export interface Desktop {
  /** The program in front, at once and on each change. Where that cannot be known (Wayland), all that are running. */
  readonly foreground: Observable<readonly Program[]>;
  readonly interruptions: Observable<Interruption>;
  /** The programs that a player might choose as their game. */
  programs(): Promise<readonly Program[]>;
  /** Shows an icon while subscribed to, and emits the id of each item chosen. */
  tray(views: Observable<TrayView>): Observable<string>;
  notify(title: string, text: string): void;
  /** Opens a folder or a web address with the user's own program for it. */
  open(place: string): void;
  /** Starts `command` at each logon, with no console window, or stops doing so. Returns a sentence saying what it did. */
  setAutostart(id: string, command: readonly string[] | undefined): Promise<string>;
}
