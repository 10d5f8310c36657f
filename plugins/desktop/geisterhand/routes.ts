import { type KeyStep, packageVersion, type ScreenChoice } from 'inroad';
import { isNamed, type Program } from '../helper/programs.js';
import { DEEPEST } from '../helper/tree.js';
import type { Ask } from '../helpers.js';
import { ROLES } from '../roles.js';
import { compact, full, nest } from './elements.js';
import { chordOf, type Fields, invalid } from './fields.js';

/** What one request may do. */
export interface Means {
  readonly ask: Ask;
  readonly screen?: ScreenChoice;
  /** Resolves once the router has been given all of them. */
  play(steps: readonly KeyStep[]): Promise<void>;
  wait(time: number): Promise<void>;
  /** Throws while the player has paused the router. */
  mustBeRunning(): void;
}

export interface Route {
  readonly method: 'GET' | 'POST';
  /** It changes something, so it waits until earlier requests that do have finished. */
  readonly inTurn?: boolean;
  /** Reads the request, throwing if it is bad, and returns the work without starting it. */
  plan(fields: Fields): (means: Means) => Promise<object>;
}

const LONGEST_TEXT = 50_000;
const PIXELS = [-100_000, 100_000] as const;
const NOTCHES = [-1000, 1000] as const;
const CLICKS = ['single', 'double', 'triple'] as const;
const VERBS = {
  press: 'press',
  click: 'press',
  setValue: 'set',
  set_value: 'set',
  focus: 'focus',
  expand: 'expand',
  collapse: 'collapse',
  scroll: 'scroll',
} as const;

const get = (plan: Route['plan']): Route => ({ method: 'GET', plan });

/** A route that acts on other programs, which a paused router does not allow. */
const post = (plan: Route['plan']): Route => ({
  method: 'POST',
  inTurn: true,
  plan(fields) {
    const work = plan(fields);
    return (means) => {
      means.mustBeRunning();
      return work(means);
    };
  },
});

async function focus(program: Program, { ask, mustBeRunning }: Means): Promise<void> {
  if (!isNamed(program)) return;
  mustBeRunning();
  await ask('focus', program);
}

/** Reads `x` and `y`, and returns a way to play steps with the pointer there. */
function pointing(fields: Fields) {
  const point = { x: fields.whole('x', PIXELS), y: fields.whole('y', PIXELS) };
  const program = fields.program();
  return async (means: Means, steps: readonly KeyStep[]) => {
    const position = await means.ask('locate', { ...point, screen: means.screen });
    await focus(program, means);
    await means.play([{ position }, ...steps]);
    return point;
  };
}

const depthOf = (fields: Fields): number => Math.min(DEEPEST, fields.whole('max_depth', [0, 2 ** 31], 10));

async function status({ ask }: Means): Promise<object> {
  const problems = await ask('problems', {});
  // With no desktop, keys can still reach a Bluetooth target.
  const windows = await ask('windows', {}).catch(() => []);
  const programs = windows.filter(({ pid }, i) => windows.findIndex((other) => other.pid === pid) === i);
  return {
    status: 'ok',
    version: packageVersion(),
    platform: process.platform === 'win32' ? 'windows' : process.platform,
    api_version: '1',
    permissions: {
      accessibility: process.platform === 'win32' || problems.controls === '',
      screen_recording: problems.screen === '',
    },
    running_applications: programs.map(({ name, path, pid }) => ({
      name,
      bundle_identifier: path || undefined,
      pid,
      is_active: windows.some((window) => window.pid === pid && window.active),
    })),
  };
}

export const ROUTES: ReadonlyMap<string, Route> = new Map(
  Object.entries({
    '/status': get(() => status),

    '/screenshot': get((fields) => {
      const format = fields.choice('format', ['png', 'jpeg', 'jpg']) === 'png' ? 'png' : 'jpeg';
      const wanted = { ...fields.program(), format, quality: fields.whole('quality', [1, 100], 85) } as const;
      return ({ ask, screen }) => ask('screenshot', { ...wanted, screen });
    }),

    '/click': post((fields) => {
      const playThere = pointing(fields);
      const button = fields.choice('button', ['left', 'right', 'middle']);
      const type = fields.choice('click_type', CLICKS);
      const taps = CLICKS.slice(0, CLICKS.indexOf(type) + 1).map(() => ({ tap: [`mouse_${button}`] }));
      return async (means) => ({ ...(await playThere(means, taps)), button, click_type: type });
    }),

    '/scroll': post((fields) => {
      const playThere = pointing(fields);
      const [right, up] = [fields.whole('delta_x', NOTCHES, 0), fields.whole('delta_y', NOTCHES, 0)];
      return async (means) => ({ ...(await playThere(means, [{ scroll: [right, up] }])), delta_x: right, delta_y: up });
    }),

    '/type': post((fields) => {
      const [text, pasted, program] = [fields.text('text'), fields.flag('use_clipboard'), fields.program()];
      if (text.length > LONGEST_TEXT) throw invalid(`"text" is over ${LONGEST_TEXT} characters. Send it in parts.`);
      return async (means) => {
        await focus(program, means);
        if (pasted) await means.ask('copy', { text });
        await means.play([pasted ? { tap: ['ctrl', 'v'] } : { text }]);
        return { characters_typed: text.length, method: pasted ? 'clipboard' : 'sendInput' };
      };
    }),

    // Not refused during a pause, since a key may be what the profile has bound to end it.
    '/key': {
      method: 'POST',
      inTurn: true,
      plan(fields) {
        const [key, modifiers, program] = [fields.text('key'), fields.texts('modifiers'), fields.program()];
        const tap = chordOf(key, modifiers);
        return async (means) => {
          await focus(program, means);
          await means.play([{ tap }]);
          return { key, modifiers };
        };
      },
    },

    '/wait': {
      method: 'POST',
      plan(fields) {
        const seconds = fields.number('seconds', [0, 3600], 1);
        return ({ wait }) => wait(seconds * 1000).then(() => ({ waited_seconds: seconds }));
      },
    },

    '/accessibility/tree': get((fields) => {
      const show = fields.choice('format', ['full', 'compact']) === 'full' ? full : compact;
      const wanted = { ...fields.program(), depth: depthOf(fields) };
      return async ({ ask }) => {
        const { name, pid, elements } = await ask('elements', wanted);
        return { app_name: name, pid, tree: nest(elements, show) };
      };
    }),

    '/accessibility/search': get((fields) => {
      const names = ['role', 'title', 'title_contains', 'value'];
      const [role, title, titleContains, value] = names.map((name) => fields.optionalText(name));
      const limits = { depth: depthOf(fields), most: fields.whole('max_results', [1, 2 ** 31], 50) };
      const wanted = { ...fields.program(), ...limits, search: { role, title, titleContains, value } };
      return async ({ ask }) => {
        const { elements } = await ask('elements', wanted);
        return { results: elements.map(full), count: elements.length };
      };
    }),

    '/accessibility/action': post((fields) => {
      const action = fields.choice('action', Object.keys(VERBS) as (keyof typeof VERBS)[]);
      const verb = VERBS[action];
      const value = verb === 'set' ? fields.text('value') : undefined;
      const wanted = { ...fields.program(), path: fields.indices('path'), verb, value };
      return async ({ ask }) => {
        const { role, name } = await ask('perform', wanted);
        return { action, element_role: ROLES[role], element_title: name || undefined };
      };
    }),

    '/menu/list': get((fields) => {
      const program = fields.program();
      return async ({ ask }) => {
        const { name, pid, menus } = await ask('menus', program);
        return { app_name: name, pid, menus };
      };
    }),

    '/menu/trigger': post((fields) => {
      const wanted = { ...fields.program(), path: fields.texts('path'), partly: true };
      if (wanted.path.length === 0) throw invalid('"path" is missing. Give the titles in order: ["File", "Save"].');
      return ({ ask }) => ask('chooseMenu', wanted).then(() => ({ menu_path: wanted.path }));
    }),
  } satisfies Record<string, Route>),
);
