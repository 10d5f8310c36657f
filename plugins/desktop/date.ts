/** What `formatDate` accepts: its letters, other characters, and text in single quotes. */
export const DATE_PATTERN = "^(?:[yYMdDEHhmsa]|[^A-Za-z']|'[^']*')+$";

/** Writes local time by a pattern such as `yyyy-MM-dd HH:mm`. Names of months and days are in the system's language. */
export function formatDate(pattern: string, date: Date, locale?: string): string {
  const named = (part: 'month' | 'weekday', length: number): string =>
    date.toLocaleString(locale, { [part]: length > 3 ? 'long' : 'short' });

  function field(letter: string, length: number): string {
    const padded = (number: number): string => String(number).padStart(length, '0');
    switch (letter) {
      case 'y':
      case 'Y':
        return padded(length === 2 ? date.getFullYear() % 100 : date.getFullYear());
      case 'M':
        return length > 2 ? named('month', length) : padded(date.getMonth() + 1);
      case 'E':
        return named('weekday', length);
      case 'H':
        return padded(date.getHours());
      case 'h':
        return padded(date.getHours() % 12 || 12);
      case 'm':
        return padded(date.getMinutes());
      case 's':
        return padded(date.getSeconds());
      case 'a':
        return date.getHours() < 12 ? 'AM' : 'PM';
      default:
        return padded(date.getDate());
    }
  }

  return pattern.replace(/''|'((?:[^']|'')+)'|([yYMdDEHhmsa])\2*/g, (all, words?: string, letter?: string) =>
    letter ? field(letter, all.length) : (words?.replaceAll("''", "'") ?? "'"),
  );
}
