import { UserError } from 'inroad';
import type { Role } from '../roles.js';
import { fold, offer, quoted } from './names.js';
import { nameOf } from './programs.js';
import { type Element, NotYet, poll, type TopWindow } from './system.js';
import { called, perform, walk } from './tree.js';

export interface Wanted {
  readonly name?: string;
  readonly role?: Role;
  /** Which of several with that name and role, from 1. */
  readonly nth?: number;
}

const MENU_ROLES: readonly Role[] = ['menu', 'menu_item'];

export const canPress = (element: Element): boolean => Boolean(element.can.press ?? element.can.expand);

const hasChoices = ({ role }: Element): boolean => role === 'combobox' || role === 'list';

export const canSet = (element: Element): boolean =>
  element.checked !== undefined || hasChoices(element) || Boolean(element.can.set);

/**
 * Only a whole name matches, since a guess could press "Delete all" for "Delete". Among equals, one in sight wins.
 * Menu items match only when the role asks for them: a greyed-out "Quit" button must not become File > Quit.
 */
export async function findControl(
  windows: readonly [TopWindow, ...TopWindow[]],
  { name, role, nth }: Wanted,
  suits: (element: Element) => boolean,
): Promise<Element> {
  const matches: Element[] = [];
  const others: string[] = [];
  let unreadable: unknown;
  let unsuited: Element | undefined;
  for (const window of windows) {
    const root = await window.root().catch((error: unknown) => {
      unreadable ??= error;
    });
    if (!root) continue;
    for await (const { element } of walk(root)) {
      if (role ? element.role !== role : MENU_ROLES.includes(element.role)) continue;
      const isOther = name !== undefined && fold(element.name) !== fold(name);
      if (!suits(element)) unsuited = name === undefined || isOther ? unsuited : element;
      else if (isOther) others.push(element.name);
      else if (matches.push(element) === nth || (!nth && element.enabled && !element.offscreen)) return element;
    }
  }
  const program = quoted(nameOf(windows[0]));
  const what = `${role?.replace('_', ' ') ?? 'control'}${name === undefined ? '' : ` called ${quoted(name)}`}`;
  const best = matches.find((element) => !element.offscreen) ?? matches[0];
  if (best && nth) throw new NotYet(`${program} has no ${what} after number ${matches.length}. Lower "nth".`);
  if (best) return best;
  if (unreadable && others.length === 0) throw unreadable;
  const advice = offer(name ?? '', others, 'It names none of that kind: click at a position instead.');
  const cause = unsuited ? `${called(unsuited)} cannot be worked that way.` : `${program} has no ${what}.`;
  throw new NotYet(`${cause} ${advice}`);
}

export function pressControl(element: Element): Promise<void> {
  return perform(element, element.can.press ? 'press' : 'expand');
}

const TICKED = ['true', 'on', 'yes', '1'];
const CLEARED = ['false', 'off', 'no', '0'];

async function tick(element: Element, value: string): Promise<void> {
  const wanted = TICKED.includes(fold(value));
  if (!wanted && !CLEARED.includes(fold(value))) {
    throw new UserError(`${called(element)} is either on or off. Set it to true or false.`);
  }
  if (wanted === element.checked) return;
  if (!wanted && element.role === 'radio') {
    throw new UserError(`${called(element)} cannot be turned off. Turn on another in its group.`);
  }
  await perform(element, 'press');
}

async function choicesOf(list: Element): Promise<Element[] | undefined> {
  const choices: Element[] = [];
  for await (const { element, path } of walk(list, 3)) {
    if (path.length > 0 && element.can.press && element.role !== 'button') choices.push(element);
  }
  return choices.length > 0 ? choices : undefined;
}

async function choose(list: Element, value: string): Promise<void> {
  if (!list.enabled) return perform(list, 'set');
  let choices = await choicesOf(list);
  // Some lists make their items only while they are open.
  const opened = !choices && list.can.expand;
  if (opened) {
    await perform(list, 'expand');
    choices = await poll(500, () => choicesOf(list));
  }
  try {
    const choice = choices?.find(({ name }) => fold(name) === fold(value));
    if (choice || list.can.set) return await (choice ? perform(choice, 'press') : perform(list, 'set', value));
    const advice = offer(value, choices?.map(({ name }) => name) ?? [], 'It is empty: try again once it has filled.');
    throw new NotYet(`${called(list)} has no such choice. ${advice}`);
  } finally {
    // Choosing may already have closed it.
    if (opened) await perform(list, 'collapse').catch(() => {});
  }
}

/** Ticks or clears a box, chooses from a list, or replaces text or a number, whichever the control calls for. */
export function setControl(element: Element, value: string): Promise<void> {
  if (element.checked !== undefined) return tick(element, value);
  return hasChoices(element) ? choose(element, value) : perform(element, 'set', value);
}
