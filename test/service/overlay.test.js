import fc from 'fast-check';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { route } from '../../src/engine/route.ts';
import { readEvent } from '../../src/engine/timeline.ts';
import { solidParts } from '../../src/platform/linux/surface/outline.ts';
import { Answer } from '../../src/service/overlay/answer.ts';
import { Picture } from '../../src/service/overlay/picture.ts';
import { VirtualScheduler } from '../../src/signals/scheduler.ts';
import { load } from '../support/engine.js';

const INPUTS = 'inputs: { me: { type: virtual, buttons: [a, b, c], points: [eye] } }\n';

/** What the overlay shows once the real engine has played these lines, at the time of the last. */
function shown(body, timeline, more = {}) {
  const [profile, scheduler, messages] = [load(INPUTS + body), new VirtualScheduler(), new Subject()];
  const engine = { layers: [], latches: [], scans: new Map(), sendTo: 'pc' };
  const picture = new Picture(profile, engine);
  messages.pipe(route({ scheduler, watched: () => true })).subscribe((effects) => {
    for (const effect of effects) {
      if (effect.kind === 'layers') engine.layers = effect.active;
      if (effect.kind === 'latches') engine.latches = effect.labels;
      if (effect.kind === 'scan') engine.scans.set(effect.scan, effect.highlight);
      picture.note(effect, scheduler.now());
    }
  });
  messages.next({ kind: 'connection', input: 'me', connected: true });
  messages.next({ kind: 'profile', profile });
  for (const [time, name, ...value] of timeline.split(', ').map((line) => line.split(' '))) {
    scheduler.advanceTo(Number(time));
    if (name)
      messages.next({
        kind: 'input',
        input: 'me',
        event: readEvent(profile.inputs.get('me').controls.get(name), value.join(' ')),
      });
  }
  return picture.view(scheduler.now(), { paused: false, ...more });
}

describe('what is shown', () => {
  test('a timed scan, with its group and the time that its highlight has had', () => {
    const body =
      'bindings: { me.a: scan.s.select }\nscans: { s: { every: 1s, first: 500ms, items: [{ label: Go, items: [w, { label: Far, items: [e] }] }] } }';
    expect(shown(body, '0 a down, 50 a up, 100 a down, 400').menus).toEqual([
      {
        title: 'Go',
        cells: [
          { label: 'W', opens: false },
          { label: 'Far', opens: true },
        ],
        highlight: 0,
        countdown: { ms: 1500, spent: 300 },
      },
    ]);
  });

  test('only the scans that the present layer works', () => {
    const body = 'bindings: { me.a: layer.x }\nlayers: { x: { me.b: scan.s.select } }\nscans: { s: { items: [w] } }';
    expect([shown(body, '0').menus.length, shown(body, '0 a down').menus.length]).toEqual([0, 1]);
  });

  test('layers, latches, stickies and stepped levels', () => {
    const body =
      'bindings:\n  me.a: { together: [{ toggle: layer.long_jump }, { toggle: { turbo: mouse.left } }] }\n  me.b: { adjust: gamepad.rt, by: 0.25 }\n  me.c: { sticky: shift }\nlayers: { long_jump: }';
    expect(shown(body, '0 a down, 1 b down, 2 c down').chips.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
      'layer Long jump',
      'latch Click',
      'latch Rt 25%',
      'latch Shift',
    ]);
  });

  test('what each control does on a page', () => {
    const body =
      'bindings: { me.a: { sticky: layer.list } }\nlayers: { list: { me.a: { sticky: layer.list }, me.b: { toggle: e }, me.c: router.pause } }';
    expect(shown(body, '0 a down').menus[0].cells.map(({ by, label }) => `${by}: ${label}`)).toEqual([
      'A: Close',
      'B: E on/off',
      'C: Pause or resume',
    ]);
  });

  test('at the edge that the game leaves free, unless the profile has its own', () => {
    const placeIn = (body) => shown(`${body}\nbindings: { me.a: w }`, '0').settings.place;
    expect(['game: celeste', 'game: freedoom', 'game: freedoom\noverlay: { place: bottom_left }'].map(placeIn)).toEqual(
      ['bottom', 'top', 'bottom_left'],
    );
  });

  test('what a few controls do in a game: at first, while paused and in its menus', () => {
    const body =
      'game: freedoom\nbindings: { me.a: game.fire, me.b: { toggle: layer.menus }, me.c: { sticky: layer.list } }\nlayers: { menus: { me.a: game.menus.choose }, list: { me.a: alt+tab } }';
    const told = (...args) =>
      shown(body, ...args).menus.flatMap(({ cells }) => cells.map(({ by, label }) => `${by}: ${label}`).sort());
    const inPlay = ['A: Fire', 'B: Work the menus', 'C: List'];
    expect([told('0', { isNew: true }), told('0', { paused: true }), told('0')]).toEqual([inPlay, inPlay, []]);
    expect(told('0 b down')).toEqual(['A: Choose', 'B: Back to play', 'C: List']);
    expect(told('0 c down', { isNew: true })).toEqual(['A: Other window']);
  });

  test('Morse so far, and what can follow, until the code is over', () => {
    const body = "bindings: { me.a: { morse: { '.': a, '.-': b, '-': c }, gap: 1s } }";
    expect(shown(body, '0 a down, 50 a up').menus).toEqual([
      {
        title: '•',
        cells: [
          { by: '•', label: 'A' },
          { by: '• —', label: 'B' },
        ],
      },
    ]);
    expect(shown(body, '0 a down, 50 a up, 1100').menus).toEqual([]);
  });

  test('a ring where a look began, and then a lit key or nothing', () => {
    const body = `controls: { me.eye: { dwell: { time: 800ms }, regions: { k: [0, 0, 0.2, 0.2], spare: [0.8, 0, 0.2, 0.2] } }, me.eye.k: { accept_after: 400ms } }
bindings: { me.eye.k: space, me.eye.dwell: mouse.left }`;
    expect(shown(body, '0 eye 0.5 0.5, 100 eye 0.1 0.1, 200 eye 0.11 0.1')).toMatchObject({
      keys: [{ label: 'Space', lit: false }],
      ring: { x: 0.1, y: 0.1, countdown: { ms: 400, spent: 100 } },
    });
    expect(shown(body, '0 eye 0.1 0.1, 400')).toMatchObject({ keys: [{ lit: true }], ring: undefined });
    expect(shown(body, '0 eye 0.5 0.5, 100 eye 0.7 0.6, 300').ring).toEqual({
      x: 0.7,
      y: 0.6,
      countdown: { ms: 800, spent: 200 },
    });
    expect(shown(body, '0 eye 0.1 0.1, 100 eye 0.7 0.6, 300').ring).toEqual({
      x: 0.7,
      y: 0.6,
      countdown: { ms: 800, spent: 200 },
    });
    expect(shown(body, '0 eye 0.7 0.6, 800').ring).toBeUndefined();
  });

  test('never what is typed', () => {
    const secret = '{ type: hunter2 }';
    const body = `bindings:
  me.a: { together: [scan.s.next, { toggle: { macro: [${secret}, { wait: 9s }] } }, { sticky: layer.x }] }
  me.b: scan.s.select
layers: { x: { me.c: { tap: ${secret}, hold: { turbo: ${secret} } } } }
scans: { s: { items: [${secret}, { items: [{ items: [${secret}] }] }, { do: { cycle: [${secret}, a] } }] } }`;
    for (const text of [body, body.replace('scan.s.select', 'b')]) {
      const view = JSON.stringify(shown(text, '0 a down'));
      expect([view.includes('Type text'), view.includes('hunter2')]).toEqual([true, false]);
    }
  });
});

test.each([
  ['five, and a rest', 'aaaaa', true],
  ['four', 'aaaa', false],
  ['six', 'aaaaaa', false],
  ['ten', 'aaaaaaaaaa', false],
  ['five with another between', 'aabaaa', false],
  ['five straight after play', 'baaaaa', false],
  ['five after play and a rest', 'bb aaaaa', true],
])('an offer answered by %s', (_, presses, yes) => {
  const answer = new Answer(300);
  let now = 0;
  for (const control of presses) {
    now += control === ' ' ? answer.restMs : 400;
    if (control !== ' ') answer.press(control, now);
  }
  expect(answer.rested()).toBe(yes);
});

test('an outline covers each solid pixel once, and no other', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.constantFrom(0, 127, 128, 255), { minLength: 36, maxLength: 36 }),
      (width, alphas) => {
        const covered = Array(width * 6).fill(0);
        for (const part of solidParts({
          width,
          height: 6,
          bytes: Uint8Array.from(alphas.flatMap((alpha) => [9, 9, 9, alpha])),
        }))
          for (let y = 0; y < part.height; y++)
            for (let x = 0; x < part.width; x++) covered[(part.top + y) * width + part.left + x]++;
        expect(covered).toEqual(alphas.slice(0, width * 6).map((alpha) => Number(alpha >= 128)));
      },
    ),
  );
});
