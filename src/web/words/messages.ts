import { settingName, targetName } from './names.js';

// The service words its messages for a terminal. A page has its own way to do each of those things.

const HELP = 'Choose “Test this computer” under Help.';
const ADMINISTRATOR =
  'This needs someone with an administrator’s rights. “Save a report” under Help has the steps for them.';

/** What to say in place of a clause that names a command. The first that fits is used. */
const INSTEAD: readonly (readonly [RegExp, string])[] = [
  [/\b(sudo|systemctl|npm) /, ADMINISTRATOR],
  [/inroad allow/, 'If you trust it, choose Allow.'],
  [/inroad device \S+ \S+ pair/, 'Choose Pair on its page, under My controls.'],
  [/inroad device \S+ \S+ train|inroad calibrate/, 'Teach it on its page, under My controls.'],
  [/inroad device /, 'Its page, under My controls, has a button for that.'],
  [/inroad (devices|monitor)/, 'Its page, under My controls, shows what is plugged in.'],
  [/inroad doctor/, HELP],
  [/inroad check/, 'Its Text page shows more.'],
  [/inroad use/, 'Choose another under My games.'],
  [/inroad autostart/, 'To mend that, start Inroad as administrator.'],
  [/inroad (run|start|stop)/, 'Start Inroad again in the usual way.'],
  [/inroad send/, 'It is worked from this page, or by another program.'],
  [/inroad games/, 'Choose a game from the list.'],
  [/inroad [a-z]/, ''],
];

function clauseFor(clause: string): string {
  const [, instead] = INSTEAD.find(([command]) => command.test(clause)) ?? [];
  if (instead === undefined) return clause;
  // What comes before the command may be the news itself.
  const [, news] =
    /^((?:(?!inroad |sudo ).){12,}?)(?:, or run|, as|, from| from|, or see|, or start| ?\() ?"?inroad /.exec(clause) ??
    [];
  return `${news ? `${news}. ` : ''}${instead}`;
}

/** A message with no terminal command and no line number in it, and with settings under their names on the page. */
export function forPage(message: string): string {
  const clauses = String(message)
    .replace(/\bLine \d+: | on line \d+/g, '')
    .split(/(?<=[.;]) (?=[^"]*(?:"[^"]*"[^"]*)*$)/);
  const said = [...new Set(clauses.map(clauseFor))].filter(Boolean);
  return said
    .join(' ')
    .replace(/; (?=[A-Z])/g, '. ')
    .replace(/;$/, '.')
    .replace(/\brouter\.[a-z_]+/g, (word) => `“${targetName(word)}”`)
    .replace(
      /"([a-z_]+):(?: ([^"]+))?"/g,
      (_, key: string, value?: string) => `“${settingName(key)}”${value && value !== 'true' ? ` as ${value}` : ''}`,
    );
}
