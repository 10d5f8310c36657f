import type { JSX } from 'preact';

/** Each is a body, which is tinted in a picture, and the lines over it. They span 24 by 24. */
const ICONS = {
  switch: ['M5 15a7 6.5 0 0 1 14 0z', 'M3 15h18v4H3zM12 2.5v2.5M6 4.5l1.5 2M18 4.5l-1.5 2'],
  pad: [
    'M7 6.5h10c2.5 0 3.7 2 4.4 5.5l.6 4c.4 3-3 3.8-4.6 1.5L16 15.5H8l-1.4 2C5 19.8 1.6 19 2 16l.6-4C3.3 8.5 4.5 6.5 7 6.5z',
    'M7.5 9.3v3.4M5.8 11h3.4M15.5 12h.01M18 10h.01',
  ],
  mouse: ['M12 3a6 6 0 0 1 6 6v6a6 6 0 0 1-12 0V9a6 6 0 0 1 6-6z', 'M12 3v7M6 10h12'],
  keyboard: [
    'M4 6h16a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H4a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2z',
    'M6 10h.01M10 10h.01M14 10h.01M18 10h.01M8 14.5h8',
  ],
  face: ['M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z', 'M9 9.5v1M15 9.5v1M8.2 14.2a4.5 4.5 0 0 0 7.6 0'],
  voice: [
    'M12 2.5a3.2 3.2 0 0 1 3.2 3.2V11a3.2 3.2 0 0 1-6.4 0V5.7A3.2 3.2 0 0 1 12 2.5z',
    'M5.5 11a6.5 6.5 0 0 0 13 0M12 17.5v4M9 21.5h6',
  ],
  eye: [
    'M2 12c2.5-4.5 6-6.5 10-6.5s7.5 2 10 6.5c-2.5 4.5-6 6.5-10 6.5S4.5 16.5 2 12z',
    'M12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM12 12h.01',
  ],
  phone: ['M8.5 2.5h7a2 2 0 0 1 2 2v15a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-15a2 2 0 0 1 2-2z', 'M11 18.5h2'],
  plug: ['M6 8h12v4a6 6 0 0 1-12 0z', 'M9 3v5M15 3v5M12 18v3.5'],
  screen: ['M4.5 4h15a2 2 0 0 1 2 2v8.5a2 2 0 0 1-2 2h-15a2 2 0 0 1-2-2V6a2 2 0 0 1 2-2z', 'M8.5 20.5h7M12 16.5v4'],
  light: ['M12 2.5a6.5 6.5 0 0 1 3.5 12V17h-7v-2.5a6.5 6.5 0 0 1 3.5-12z', 'M9.5 20.5h5'],
  text: ['M6 2.5h8l5 5v14H6z', 'M9.5 12h6M9.5 16h6'],
  home: ['M4 11l8-7.5 8 7.5v9.5H4z', 'M10 20.5V15h4v5.5'],
  help: ['M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z', 'M9.5 9.5a2.5 2.5 0 1 1 3.8 2.1c-.8.5-1.3 1-1.3 2M12 17h.01'],
  play: ['M7.5 4.5l12 7.5-12 7.5z', ''],
  pause: ['', 'M8.5 5v14M15.5 5v14'],
  stop: ['M6 6h12v12H6z', ''],
  add: ['', 'M12 5v14M5 12h14'],
  less: ['', 'M5 12h14'],
  tick: ['', 'M4.5 12.5l5 5 10-11'],
  cross: ['', 'M6 6l12 12M18 6L6 18'],
  warning: ['M12 3.5l9.5 16.5h-19z', 'M12 10v4.5M12 17.3h.01'],
  up: ['', 'M5 15l7-7 7 7'],
  down: ['', 'M5 9l7 7 7-7'],
  back: ['', 'M15 5l-7 7 7 7'],
  next: ['', 'M9 5l7 7-7 7'],
  leave: ['', 'M10 4H4.5v16H10M9.5 12H21M16.5 7.5L21 12l-4.5 4.5'],
} as const;

export type IconName = keyof typeof ICONS;

/** It stands beside words, or in a button that has a label, and so is hidden from screen readers. */
export function Icon({ name }: { name: IconName }): JSX.Element {
  const [body, lines] = ICONS[name];
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path class="body" d={body} />
      <path d={lines} />
    </svg>
  );
}

const TINTS = 6;
const TINT_OF_ICON: Partial<Record<IconName, number>> = {
  switch: 1,
  pad: 3,
  mouse: 2,
  voice: 5,
  eye: 4,
  phone: 3,
  plug: 2,
};

const tintOf = (name: string): string =>
  `tint${[...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 0) % TINTS}`;

export function Picture({ name }: { name: IconName }): JSX.Element {
  return (
    <span class={`picture tint${TINT_OF_ICON[name] ?? 0}`}>
      <Icon name={name} />
    </span>
  );
}

/** Stands in for a game's own artwork, which Inroad may not ship. */
export function Cover({ name }: { name: string }): JSX.Element {
  const words = name.replace(/^(the|any) /i, '').split(/[\s-]+/);
  const initials = words.slice(0, 2).map(([letter = '']) => letter.toUpperCase());
  return (
    <span class={`picture cover ${tintOf(name.slice(0, 12))}`} data-initials={initials.join('')} aria-hidden="true" />
  );
}
