import { nearestNames, printable } from 'inroad';

/** A name as it is compared: "Save &As…" on screen is "save as" to whoever writes it down. */
export function fold(name: string): string {
  const spaced = name.normalize('NFC').toLowerCase().replace(/\s+/g, ' ').trim();
  let end = spaced.length;
  while (end > 0 && '.…: '.includes(spaced.charAt(end - 1))) end--;
  return spaced.slice(0, end) || spaced;
}

/** Another program's words, made fit for a message. */
export function quoted(name: string): string {
  const line = printable(name.replace(/\s+/g, ' '));
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}

/** A sentence that offers the names most like `wanted`, or `otherwise` if there are none. */
export function offer(wanted: string, names: readonly string[], otherwise: string): string {
  const best = nearestNames(wanted, new Set(names.filter((name) => name.trim() !== '')), 5);
  return best.length > 0 ? `The nearest names are ${best.map(quoted).join(', ')}.` : otherwise;
}
