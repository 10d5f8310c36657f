import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ACTIONS } from '../src/engine/actions/index.ts';
import { SETTINGS } from '../src/engine/conditioning/index.ts';
import { languageWith } from '../src/engine/language.ts';
import { simulate } from '../src/engine/simulate.ts';
import { originOf } from '../src/profile/controls.ts';
import { allActions } from '../src/profile/model.ts';
import { formatProblems } from '../src/profile/problems.ts';
import { readGameFile, readProfile, readProfileText } from '../src/profile/read.ts';
import { loadCatalogue } from '../src/router/plugins/catalogue.ts';
import { CONTROL_ROUTES } from '../src/service/api/control-routes.ts';
import { SETUP_ROUTES } from '../src/service/api/setup-routes.ts';
import { trace } from './support/engine.js';
import { root } from './support/machine.js';

const read = (page) => readFileSync(join(root, page), 'utf8');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((file) => join('docs', file)),
].filter((file) => file.endsWith('.md'));
const blocks = (page, kind) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${kind}\\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text);
const { drivers } = await loadCatalogue();

/** A page's profiles. A `yaml bindings` block holds only what goes under `bindings:`, for a gamepad called pad. */
const examples = (page) => [
  ...blocks(page, 'yaml'),
  ...blocks(page, 'yaml bindings').map(
    (text) => `inputs: { pad: { type: gamepad } }\nbindings:\n${text.replace(/^(?=.)/gm, '  ')}`,
  ),
];

function readExample(text) {
  const path = join(root, 'profiles', 'example.yaml');
  return readProfile(path, languageWith(drivers, [join(root, 'profiles', 'games')]), (file) =>
    file === path ? text : readProfileText(file),
  );
}

/** Works each bound control in turn, both ways. */
function workEverything(profile) {
  const bound = profile.layers.flatMap(({ bindings }) => bindings.flatMap(({ controls }) => controls.map(originOf)));
  const events = [...new Set(bound)].flatMap(({ input, name: control, kind, axes }) => {
    const names = axes?.map(({ name }) => name) ?? [control];
    const own = {
      button: [true, false].map((down) => ({ kind, control, down })),
      pulse: [{ kind, control }],
      point: [0.01, 0.5].map((x) => ({ kind, control, x, y: x })),
      motion: [{ kind, control, dx: 5, dy: 5 }],
      text: [{ kind, control, text: 'a' }],
    };
    const moves = [2000, -2000, 0].map((value) => ({
      kind: 'axes',
      values: Object.fromEntries(names.map((name) => [name, value])),
    }));
    return (own[kind] ?? moves).map((event) => ({ kind: 'input', input, event }));
  });
  const lines = [];
  simulate(
    profile,
    [...events, 'end'].map((message, i) => ({ time: i * 1500, message })),
    (line) => lines.push(line),
  );
  return { lines, worked: events.length > 0 };
}

describe.each(pages)('%s', (page) => {
  test.each(examples(page))('example %# passes check, does something and leaves nothing down', (text) => {
    const { profile, problems } = readExample(text);
    expect(formatProblems(problems.filter(({ cause }) => !/licen[cs]e/i.test(cause)))).toBe('');
    const { lines, worked } = workEverything(profile);
    expect(lines.length > 0 || !worked).toBe(true);
    expect(lines.filter((line) => / down$/.test(line))).toHaveLength(
      lines.filter((line) => /^\d\S* \S+ up$/.test(line)).length,
    );
  });

  test('links lead somewhere, and commands and their options exist', () => {
    for (const [, link, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = link ? join(dirname(page), link) : page;
      expect(existsSync(join(root, target)), link).toBe(true);
      if (!anchor) continue;
      const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(headings, link).toContain(anchor);
    }
    for (const [, picture] of read(page).matchAll(/<img src="([^"]*)"/g))
      expect(existsSync(join(root, dirname(page), picture)), picture).toBe(true);
    const commands = read('src/cli/main.ts');
    for (const [, name, rest] of read(page).matchAll(/(?:^|`)inroad ([a-z]+)([^`\n]*)/gm)) {
      expect(commands).toMatch(new RegExp(`command\\(\\s*'${name}[ ']`));
      if (name !== 'device') for (const flag of rest.match(/--[a-z-]+/g) ?? []) expect(commands).toContain(flag);
    }
  });
});

test('the example of a game file is sound', () => {
  const [text] = blocks('docs/adding-a-game.md', 'yaml game');
  expect(readGameFile('game.yaml', languageWith(drivers), () => text)).toMatchObject({
    game: { name: 'Cave Diver' },
    problems: [],
  });
});

test('the timeline example gives the trace that is shown', () => {
  const [profile, timeline, shown] = ['yaml', 'timeline', 'trace'].map((kind) => blocks('docs/timelines.md', kind)[0]);
  expect(trace(profile, timeline)).toEqual(shown.trim().split('\n'));
});

test("the tutorial's code is the plugin that is tested", () => {
  expect(blocks('docs/plugins.md', 'js')).toEqual(
    ['example-plugin', 'example-output'].flatMap((folder) =>
      ['index.js', 'index.test.js'].map((file) => read(`docs/${folder}/${file}`)),
    ),
  );
});

test('the embedding example is the one that is run', () => {
  expect(blocks('docs/reference.md', 'js')).toEqual([read('docs/example-embedding/index.js')]);
});

test('the table of what has been tested has every device, and names a system only beside a test that uses it', () => {
  const page = read('docs/tested.md');
  expect(drivers.map(({ type }) => type).filter((type) => !page.includes(`\`${type}\``))).toEqual([]);
  const helpers = { Wine: /support\/wine\.js/, 'Real kernel': /support\/guest\.js/ };
  for (const [, word, file] of page.matchAll(/\[(Wine|Real kernel)\]\(\.\.\/([^)]*)\)/g))
    expect(read(file), file).toMatch(helpers[word]);
});

test('every action has an example', () => {
  const texts = examples('docs/actions.md');
  const actions = texts.flatMap((text) => allActions(readExample(text).profile));
  // A game's action is read as the ordinary one that it stands for.
  const kinds = actions.map(({ kind, named }) => (named ? 'game' : kind));
  expect(ACTIONS.map(({ name }) => name).filter((name) => !kinds.includes(name))).toEqual([]);
  const words = ACTIONS.flatMap(({ name, keys = [], examples = [] }) => [
    ...keys.map((key) => `${key}:`),
    ...(name === 'router' ? examples : []),
  ]);
  expect(words.filter((word) => !texts.some((text) => text.includes(word)))).toEqual([]);
});

test('every setting, device and route is in the manual', () => {
  const missing = (page, words) => words.filter((word) => !read(page).includes(word));
  expect(
    missing(
      'docs/profiles.md',
      SETTINGS.map(({ name }) => `${name}:`),
    ),
  ).toEqual([]);
  expect(
    missing(
      'docs/devices/README.md',
      drivers.map(({ type }) => `\`${type}\``),
    ),
  ).toEqual([]);
  const routes = [...CONTROL_ROUTES, ...SETUP_ROUTES].map(
    ({ method, path }) => `${method} ${path.replace('*', path.includes('phones') ? 'INPUT' : 'NAME')}`,
  );
  expect(missing('docs/api.md', routes)).toEqual([]);
});
