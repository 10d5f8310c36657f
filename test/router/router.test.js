import { defineDriver, health, Options, Type } from 'inroad';
import { Observable } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { virtual } from '../../src/drivers/inputs/virtual.ts';
import { languageWith } from '../../src/engine/language.ts';
import { formatProblems } from '../../src/profile/problems.ts';
import { readProfile } from '../../src/profile/read.ts';
import { Router } from '../../src/router/router.ts';
import { gamepadTargets, KEY_TARGETS } from '../../src/signals/names.ts';
import { eventually, tempFolder } from '../support/system.js';

/** A router whose outputs write down what happens to them. */
function rig() {
  const happened = [];
  const links = {};
  const output = (type, targets, more) =>
    defineDriver({
      type,
      summary: '',
      options: Options({ port: Type.Optional(Type.String()) }),
      targets: () => targets,
      ...more,
      open: (_, { name }) => ({
        events: new Observable((subscriber) => {
          links[name] = subscriber;
          happened.push(`${name} opened`);
          subscriber.next(health('connected', ''));
          return () => happened.push(`${name} closed`);
        }),
        send: (events) =>
          happened.push(
            `${name}: ${events.map((event) => `${event.target} ${event.down ?? event.value ?? event.text}`).join(', ')}`,
          ),
        act: async (_action, argument) =>
          argument === 'fail' ? Promise.reject(new Error('No such window.')) : { steps: [{ type: argument }] },
      }),
    });
  const actions = {
    say: { summary: '', argument: Type.String(), consent: (text) => (text === 'risky' ? ['take a risk'] : []) },
  };
  const letThrough = [];
  const grabber = defineDriver({
    ...virtual,
    type: 'grabber',
    options: Options({ exclusive: Type.Boolean() }),
    controls: () => ({ a: { kind: 'button' } }),
    open: (_, { paused, name }) => ({
      events: new Observable((out) => {
        links[name] = out;
        out.next(health('connected', ''));
        return paused.subscribe((value) => letThrough.push(value));
      }),
    }),
  });
  const language = languageWith([
    grabber,
    virtual,
    output('pc', KEY_TARGETS),
    output('gamepad', gamepadTargets()),
    output('lamp', { 1: 'level' }, { actions }),
  ]);
  const router = new Router({ home: tempFolder(), keepVirtual: true });
  const warnings = [];
  router.warnings.subscribe((text) => warnings.push(text));
  onTestFinished(() => router.stop());
  return {
    router,
    links,
    letThrough,
    warnings,
    take: () => happened.splice(0),
    async load(text, inputs = '') {
      const { profile, problems } = readProfile(
        'p.yaml',
        language,
        () => `inputs: { v: { type: virtual, buttons: [a, b] }, ${inputs} }\n${text}`,
      );
      expect(formatProblems(problems)).toBe('');
      router.load(profile);
      await router.devices.opened();
    },
    press: (control, down = true) => router.input(router.profile.inputs.get('v'), { kind: 'button', control, down }),
  };
}

test('a combination reaches its device in one call', async () => {
  const { load, press, take } = rig();
  await load('bindings: { v.a: ctrl+shift+s }');
  press('a');
  expect(take()).toEqual(['pc opened', 'pc: key.ctrl true, key.shift true, key.s true']);
});

test('a switch of profile releases everything, and keeps shared devices and the virtual pad', async () => {
  const { load, press, take } = rig();
  await load('outputs: { lamp: { type: lamp } }\nbindings: { v.a: gamepad.a }');
  press('a');
  take();
  await load('outputs: { lamp: { type: lamp } }');
  await load('bindings: { v.a: gamepad.b }');
  expect(take()).toEqual(['gamepad: a false', 'lamp closed']);
});

test('a device whose options change closes, with its lights off, before its successor opens with them on', async () => {
  const { load, take } = rig();
  const profile = (port) => `outputs: { lamp: { type: lamp, port: ${port} } }\nfeedback: { lamp.1: v.connected }`;
  await load(profile('one'));
  take();
  await load(profile('two'));
  expect(take()).toEqual(['lamp: 1 0', 'lamp closed', 'lamp opened', 'lamp: 1 1']);
});

test('an exclusive keyboard is given back while its keys have nowhere to go', async () => {
  const { load, links, letThrough } = rig();
  await load('bindings: { k.a: b }', 'k: { type: grabber, exclusive: true }');
  links.pc.next(health('failed', ''));
  links.pc.next(health('connected', ''));
  expect(letThrough).toEqual([false, true, false]);
});

test('an output that comes back gets the present state, not the backlog', async () => {
  const { load, press, take, links } = rig();
  await load('bindings: { v.a: a, v.b: b }');
  links.pc.next(health('missing', ''));
  for (const [control, down] of [
    ['a', true],
    ['b', true],
    ['a', false],
  ])
    press(control, down);
  links.pc.next(health('connected', ''));
  expect(take()).toEqual(['pc opened', 'pc: key.b true']);
});

test("a macro waits for a device's action, plays its steps, and stops at one that fails or is not allowed", async () => {
  const { load, press, take, warnings } = rig();
  await load(
    'outputs: { lamp: { type: lamp } }\nbindings:\n  v.a: { macro: [{ lamp.say: hi }, { down: w }, { lamp.say: fail }, q] }\n  v.b: { lamp.say: risky }',
  );
  take();
  press('a');
  press('b');
  await eventually(() => expect(warnings).toHaveLength(2));
  expect(take()).toEqual(['pc: key.text hi, key.w true', 'pc: key.w false']);
  expect(warnings.sort()).toEqual(['lamp.say: No such window.', expect.stringContaining('wants to take a risk')]);
});

test('an input that is away lets go of its latches, is not heard, and stays connected', async () => {
  const { load, take, links } = rig();
  const lamp = 'outputs: { lamp: { type: lamp } }\nfeedback: { lamp.1: face.connected }';
  await load(`${lamp}\nbindings: { face.a: { toggle: w } }`, 'face: { type: grabber, exclusive: false }');
  const tap = () => [true, false].map((down) => links.face.next({ kind: 'button', control: 'a', down }));
  take();
  tap();
  links.face.next({ ...health('connected', 'Look at the camera.'), away: true });
  tap();
  expect(take()).toEqual(['pc: key.w true', 'pc: key.w false']);
  links.face.next(health('connected', ''));
  tap();
  expect(take()).toEqual(['pc: key.w true']);
});

test('while muted no key is pressed, lights still work, and what was down is let go', async () => {
  const { router, load, press, take } = rig();
  await load('outputs: { lamp: { type: lamp } }\nbindings: { v.a: { toggle: w }, v.b: e + lamp.1 }');
  press('a');
  take();
  router.mute(true);
  press('b');
  expect(take()).toEqual(['pc: key.w false', 'lamp: 1 1']);
});

test('a control that is lent does nothing, and a pause outlasts the loan', async () => {
  const { router, load, press, take } = rig();
  await load('bindings: { v.a: w, v.b: e }');
  take();
  router.lend(({ inputs }) => ({ controls: [inputs.get('v').controls.get('a')], inputs: [] }));
  for (const control of ['a', 'b']) press(control);
  router.tell({ kind: 'pause', paused: true });
  router.lend(undefined);
  expect([take(), router.paused.value]).toEqual([['pc: key.e true', 'pc: key.e false'], true]);
});
