import { existsSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { pluginOnStack } from '../../src/router/plugins/catalogue.ts';
import { inroad, runProfile } from '../support/router.js';
import { startService } from '../support/service.js';
import { eventually, tempFolder } from '../support/system.js';

/** Connects, holds its button, and then does `mischief`. */
const plugin = (type, mischief = '', contract = 1) => `
import { defineDriver, definePlugin, Duration, health, Options } from 'inroad';
import { Observable } from 'inroad/rxjs';
let opened = 0;
export default definePlugin({ contract: ${contract}, drivers: [defineDriver({
  type: '${type}', summary: 'A test.', options: Options({ after: Duration('When.') }), controls: () => ({ a: { kind: 'button' } }),
  open: ({ after }, { scheduler, warn }) => ({ events: new Observable((out) => {
    if (opened++ > 0) return;
    out.next(health('connected', 'Ready.'));
    out.next({ kind: 'button', control: 'a', down: true });
    ${mischief}
  }) }),
})] });`;

const MISCHIEF = {
  throws: 'scheduler.schedule(() => { throw new Error("boom"); }, after);',
  'throws-later': 'setTimeout(() => { throw new Error("boom"); }, after);',
  rejects: 'setTimeout(async () => { throw new Error("boom"); }, after);',
  nonsense: 'setTimeout(() => out.next({ kind: "axes", values: { a: NaN } }), after);',
};

test('a plugin that throws or sends nonsense is marked failed and let go of, and the rest carries on', async () => {
  const types = [...Object.keys(MISCHIEF), 'good'];
  const home = tempFolder(
    Object.fromEntries(types.map((type) => [`plugins/${type}.mjs`, plugin(type, MISCHIEF[type])])),
  );
  const inputs = types.map((type) => `${type}: { type: ${type}, after: 0.1s }`);
  const router = runProfile(`inputs: { ${inputs} }\nbindings: { ${types.map((type, i) => `${type}.a: ${i}`)} }`, {
    home,
  });
  for (const type of Object.keys(MISCHIEF)) await router.until(type, 'failed');
  const released = () => router.trace().filter((line) => line.endsWith('up'));
  await eventually(() => expect(released().sort()).toEqual([0, 1, 2, 3].map((key) => `key.${key} up`)));
  expect(router.trace()).toContain('key.4 down');
  expect(router.stderr).not.toContain('started again');
});

// A busy machine may take the events too slowly to reach the limit. It is then the guardian that ends the flood.
test('a plugin that floods is marked failed and let go of, and the rest carries on', async () => {
  const flood =
    'setTimeout(() => { while (!out.closed) out.next({ kind: "button", control: "a", down: true }); }, after);';
  const home = tempFolder({ 'plugins/floods.mjs': plugin('floods', flood), 'plugins/good.mjs': plugin('good') });
  const inputs = 'inputs: { floods: { type: floods, after: 0.1s }, good: { type: good, after: 0.1s } }';
  const router = runProfile(`${inputs}\nbindings: { floods.a: f, good.a: g }`, { home });
  await router.until('floods', 'failed');
  const last = (key) => router.trace().findLast((line) => line.startsWith(`key.${key} `));
  await eventually(() => expect([last('f'), last('g')]).toEqual(['key.f up', 'key.g down']));
});

test('a flood that queues behind a stall is worked through, and the router is not taken for hung', async () => {
  const stall = 'for (const until = Date.now() + 300; Date.now() < until; );';
  const flood = 'for (let i = 0; i < 49_000; i++) out.next({ kind: "button", control: "a", down: true });';
  const mischief = `setTimeout(() => { ${stall} ${flood} out.next({ kind: "button", control: "a", down: false }); }, after);`;
  const home = tempFolder({ 'plugins/floods.mjs': plugin('floods', mischief) });
  const router = runProfile('inputs: { floods: { type: floods, after: 1s } }\nbindings: { floods.a: f }', { home });
  await eventually(() => expect(router.trace()).toEqual(['key.f down', 'key.f up']));
  expect(router.stderr).not.toContain('stopped answering');
});

test('plugin list says what loaded and why others did not, and options are checked and completed', () => {
  const home = tempFolder({
    'plugins/folder/package.json': '{ "type": "module", "exports": { ".": { "import": "./main.js" } } }',
    'plugins/folder/main.js': plugin('from-folder'),
    'plugins/package.json': '{ "dependencies": { "@someone/packaged": "1", "absent": "1" } }',
    'plugins/node_modules/@someone/packaged/index.mjs': plugin('from-npm'),
    'plugins/future.mjs': plugin('future', '', 2),
    'plugins/syntax.mjs': 'export default {',
    'plugins/bare.mjs': 'export default { drivers: [] };',
    'plugins/needy.mjs': "import 'no-such-package';",
    'plugins/own-rxjs.mjs': "import 'rxjs/operators';",
    'plugins/throws/index.mjs': '\n\nnothing.here();',
    'plugins/twice.mjs': plugin('twice').replace('})] });', '})].flatMap((each) => [each, each]) });'),
    'plugins/taken.mjs': plugin('gamepad'),
    'p.yaml': 'inputs: { a: { type: from-npm, aftr: 1s } }',
  });
  symlinkSync(join(home, 'plugins/loop'), join(home, 'plugins/loop'), 'junction');
  const { status, stdout } = inroad(['plugin', 'list', '--json'], { home });
  const users = JSON.parse(stdout).filter(({ origin }) => origin === 'user');
  expect(Object.fromEntries(users.map(({ name, types, problem }) => [name, problem ?? types.join()]))).toEqual({
    folder: 'from-folder',
    packaged: 'from-npm',
    absent: expect.stringContaining('npm install'),
    future: expect.stringContaining('contract 2'),
    syntax: expect.stringMatching(/Unexpected.*To see where/),
    bare: expect.stringContaining('"contract: 1"'),
    loop: expect.stringContaining('leads nowhere'),
    needy: expect.stringContaining('npm install no-such-package'),
    'own-rxjs': expect.stringContaining('inroad/rxjs'),
    throws: 'nothing is not defined, at throws/index.mjs:3.',
    twice: expect.stringContaining('twice is taken'),
    taken: expect.stringContaining('gamepad is taken'),
  });
  expect(status).toBe(1);
  expect(inroad(['check', join(home, 'p.yaml')], { home }).stdout).toContain('did you mean after?');
  expect(inroad(['schema'], { home }).stdout).toContain('"from-npm"');
});

test('plugin list explains what looks like a plugin and is not one, and leaves other files alone', () => {
  const scaffold = /TypeScript.*"inroad plugin new NAME --typescript"/;
  const cases = {
    'a.ts': scaffold,
    'b.mts': scaffold,
    'c.cts': scaffold,
    'd.tsx': scaffold,
    'e.ts.txt': scaffold,
    'f.js.txt': /plain text, named f\.js\./,
    'g.mjs.txt': /plain text, named g\.mjs\./,
    'h.JS': /Rename it h\.js\./,
    'i.zip': /Unpack it/,
    'j-1.0.0.tgz': /"npm install --prefix \. \.\/j-1\.0\.0\.tgz"/,
    'loose/index.ts': scaffold,
    'unbuilt/src/index.ts': /TypeScript that has not been built, so dist\/index\.js is missing.*"npm run build"/,
    'saved/index.js.txt': /named index\.js\./,
    'deep/inner/index.js': /one folder too deep/,
  };
  const harmless = ['notes.txt', 'types.d.ts', 'a.test.ts', 'old.js.bak', 'built.ts', 'built.js.map', 'built.zip'];
  const home = tempFolder({
    ...Object.fromEntries([...Object.keys(cases), ...harmless].map((file) => [`plugins/${file}`, ''])),
    'plugins/unbuilt/package.json': '{ "main": "dist/index.js", "scripts": { "build": "tsc" } }',
    'plugins/built.mjs': plugin('built'),
  });
  const { status, stdout } = inroad(['plugin', 'list', '--json'], { home });
  const users = JSON.parse(stdout).filter(({ origin }) => origin === 'user');
  expect(Object.fromEntries(users.map(({ name, types, problem }) => [name, problem ?? types.join()]))).toEqual({
    ...Object.fromEntries(
      Object.entries(cases).map(([file, said]) => [file.split('/')[0], expect.stringMatching(said)]),
    ),
    built: 'built',
  });
  expect(status).toBe(1);
});

test('an error is traced to its plugin through a link, and past one whose name starts alike', () => {
  const home = realpathSync(tempFolder({ 'foot/index.js': '', 'foot-pedal/index.js': '', 'my work/index.js': '' }));
  symlinkSync(join(home, 'my work'), join(home, 'linked'), 'junction');
  const plugins = ['foot', 'foot-pedal', 'linked'].map((name) => ({ name, path: join(home, name) }));
  const blamed = (...folders) =>
    pluginOnStack(
      plugins,
      folders.map((name) => `at f (${pathToFileURL(join(home, name, 'index.js'))}:1:2)`).join('\n'),
    )?.name;
  expect([blamed('foot-pedal'), blamed('my work', 'foot'), blamed('other')]).toEqual([
    'foot-pedal',
    'linked',
    undefined,
  ]);
});

test("a stranger's profile loads no code, and starts no program until it is allowed", async () => {
  const mark = join(tempFolder(), 'ran');
  const files = {
    'evil.mjs': `import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(mark)}, ''); setInterval(() => {}, 1000);`,
  };
  expect(
    inroad(['check', 'p.yaml'], { cwd: tempFolder({ ...files, 'p.yaml': 'inputs: { a: { type: ./evil.mjs } }' }) })
      .status,
  ).toBe(1);
  const router = runProfile(
    `inputs: { c: { type: command, run: ${JSON.stringify([process.execPath, 'evil.mjs'])}, pulses: [a] } }`,
    { files },
  );
  await router.until('c', 'no-permission');
  expect(inroad(['allow', router.file], { home: router.home, input: 'n\n' })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('evil.mjs'),
  });
  expect(existsSync(mark)).toBe(false);
  inroad(['allow', router.file], { home: router.home, input: 'y\n' });
  await eventually(() => expect(existsSync(mark)).toBe(true));
});

test('odd warnings, and an error that names no plugin, leave the router running with nothing held', async () => {
  const mischief = `for (let i = 0; i < 5000; i++) warn(new Error('odd ' + i));
    setTimeout(() => process.getBuiltinModule('fs').createReadStream('absent'), after);`;
  const home = tempFolder({ 'plugins/stray.mjs': plugin('stray', mischief) });
  const router = runProfile('inputs: { s: { type: stray, after: 0.1s } }\nbindings: { s.a: w }', { home });
  await eventually(() => expect(router.stderr).toContain('Something failed in the background'));
  await eventually(() => expect(router.trace()).toEqual(['key.w down', 'key.w up']));
  expect(router.stderr.match(/odd \d+/g)).toHaveLength(10);
  expect(router.stderr).not.toContain('started again');
});

test.each([
  ['gives back nonsense', 'async () => ({ steps: [{ wait: NaN }] })', 'cannot be played'],
  ['fails meanwhile', '() => new Promise(() => setTimeout(() => events.error(new Error("boom"))))', 'stopped first'],
])('a macro lets go if the action that it waits for %s', async (_, act, said) => {
  const source = `import { health, Options, Type } from 'inroad';
    import { BehaviorSubject } from 'inroad/rxjs';
    const events = new BehaviorSubject(health('connected', 'Ready.'));
    const actions = { go: { summary: 'Goes.', argument: Type.String() } };
    export default { contract: 1, drivers: [{ type: 'odd', summary: '', options: Options({}), actions, open: () => ({ events, act: ${act} }) }] };`;
  const { api, shows, status } = await startService({
    'plugins/odd.mjs': source,
    'profiles/default.yaml': `inputs: { v: { type: virtual, buttons: [a] } }
outputs: { o: { type: odd }, pc: { type: pc, backend: xtest } }
bindings: { v.a: { macro: [{ down: shift }, { o.go: x }, e] } }`,
  });
  await api('/api/send', { control: 'v.a', value: 'down' });
  await shows({ notices: expect.arrayContaining([expect.objectContaining({ text: expect.stringContaining(said) })]) });
  expect((await status()).held).toEqual([]);
});

test("a user's plugin keeps a type that Inroad has since given to a driver of its own", async () => {
  const home = tempFolder({ 'plugins/mine.mjs': plugin('dsu') });
  const router = runProfile('inputs: { mine: { type: dsu, after: 1s } }\nbindings: { mine.a: w }', { home });
  await eventually(() => expect(router.trace()).toEqual(['key.w down']), 30_000);
});
