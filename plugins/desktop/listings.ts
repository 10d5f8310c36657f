import { type DriverCommand, type Finding, messageOf, printable } from 'inroad';
import { asyncScheduler } from 'inroad/rxjs';
import type { MenuEntry } from './helper/menus.js';
import { DEEPEST, type Described } from './helper/tree.js';
import { type Ask, withHelpers } from './helpers.js';

function listing(
  summary: string,
  lines: (ask: Ask, program?: string) => Promise<string[]>,
): DriverCommand<{ timeout?: number }> {
  return {
    summary,
    async run({ timeout }, { scheduler }, args, print) {
      const found = await withHelpers(scheduler, timeout, (ask) => lines(ask, args.join(' ') || undefined));
      for (const line of found.length > 0 ? found : ['There are none.']) print(printable(line));
    },
  };
}

function controlLine({ role, name, verbs, checked, enabled }: Described): string[] {
  const presses = verbs.includes('press') || verbs.includes('expand');
  const sets = verbs.includes('set') || checked !== undefined || role === 'combobox' || role === 'list';
  if (!(sets || (presses && name !== '')) || role === 'menu' || role === 'menu_item') return [];
  const uses = [presses && 'press', sets && 'set', !enabled && 'greyed out'].filter(Boolean);
  return [`${role.padEnd(13)}${JSON.stringify(name)} (${uses.join(', ')})`];
}

function menuLines(entries: readonly MenuEntry[], above = ''): string[] {
  return entries.flatMap(({ title, children }) =>
    children ? menuLines(children, `${above}${title} > `) : above + title,
  );
}

/** For finding the names that a profile needs. */
export const COMMANDS = {
  windows: listing('Lists the open programs and their windows.', async (ask) =>
    (await ask('windows', {})).map(({ name, title }) => `${name.padEnd(23)} ${JSON.stringify(title)}`),
  ),
  controls: listing('Lists the controls of PROGRAM that can be pressed or set.', async (ask, program) =>
    (await ask('elements', { program, depth: DEEPEST })).elements.flatMap(controlLine),
  ),
  menus: listing('Lists the menu paths of PROGRAM.', async (ask, program) =>
    menuLines((await ask('menus', { program })).menus),
  ),
};

export async function doctor(): Promise<Finding[]> {
  const problems = await withHelpers(asyncScheduler, undefined, (ask) => ask('problems', {})).catch(
    (error: unknown) => ({
      screen: messageOf(error),
      controls: '',
    }),
  );
  const subject = 'Desktop actions';
  const notes = Object.values(problems).filter((message) => message !== '');
  if (notes.length === 0) return [{ subject, status: 'ok', message: 'Windows, menus and controls can be reached.' }];
  return notes.map((message) => ({ subject, status: 'note', message }));
}
