// A made-up player in front of the camera, on virtual time. Expected values follow from docs/devices/camera.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { health } from 'inroad';
import { VirtualScheduler } from 'inroad/testing';
import { describe, expect, test, vi } from 'vitest';
import { Store } from '../../plugins/camera/player/store.ts';
import { Session } from '../../plugins/camera/session.ts';
import { tempFolder } from '../support/system.js';

const FRAME_MS = 40;
const FILE = 'data/camera/face.json';
const REST = { yaw: 8, pitch: -5, roll: 3, mouth: 0.01, smile: 0.3, brows: 0.33, eyes: 0.2 };

function sit(home = tempFolder()) {
  const scheduler = new VirtualScheduler();
  const seat = { forget: vi.fn(), take: () => ({ x: 0.5, y: 0.4, size: 0.4 }) };
  const player = { home, warnings: [], presses: [], axes: {}, health: undefined };
  const session = new Session({ scheduler, seat, store: new Store(home), warn: (text) => player.warnings.push(text) });
  session.events.subscribe((event) => {
    if (event.kind === 'health') player.health = event;
    else if (event.kind === 'axes') Object.assign(player.axes, event.values);
    else if (event.down || !event.initial)
      player.presses.push(`${event.down ? '+' : '-'}${event.control}${event.initial ? ' found' : ''}`);
  });

  /** `change` is from rest, or a function of the time that gives that. A string is what the picture lacks. */
  function hold(change, ms = FRAME_MS) {
    for (let left = ms; left > 0; left -= FRAME_MS) {
      scheduler.advance(FRAME_MS);
      const now = typeof change === 'function' ? change(scheduler.now()) : change;
      const measures = Object.fromEntries(Object.entries(REST).map(([name, rest]) => [name, rest + (now[name] ?? 0)]));
      session.take({ label: 'Cam', ...(typeof now === 'string' ? { lack: now } : { measures, dots: () => [] }) });
    }
    return player;
  }

  /** Answers each instruction that has a key of `can` in it, after `slow` ms, and otherwise rests. */
  function learn(can, request = {}, { slow = 600, until = () => false } = {}) {
    const lesson = { steps: [] };
    let since = 0;
    const next = (step) => {
      if (step.say !== lesson.last?.say) since = scheduler.now();
      lesson.steps.push(step);
      lesson.last = step;
    };
    const taught = session.teach(request).subscribe({ next, error: ({ message }) => (lesson.error = message) });
    while (!taught.closed && !until(lesson.last)) {
      const [, change = {}] = Object.entries(can).find(([words]) => lesson.last.say.includes(words)) ?? [];
      hold(scheduler.now() - since >= slow ? change : {});
      expect(scheduler.now()).toBeLessThan(600_000);
    }
    taught.unsubscribe();
    return lesson;
  }
  return Object.assign(player, { hold, learn, session, scheduler, seat });
}

const settled = () => sit().hold({}, 1000);

describe('untaught', () => {
  test('rest is the first steady moment, and the usual ranges apply', () => {
    const player = sit().hold((ms) => ({ yaw: 30 - ms / 20 }), 600);
    expect(player.health).toMatchObject({ state: 'connected', away: true });
    expect(player.hold({}, 1000).health.away).toBeUndefined();
    expect(player.hold({ yaw: 10, pitch: -3, roll: -40 }).axes).toMatchObject({ yaw: 0.5, pitch: -0.25, roll: -1 });
  });

  test('a player who cannot keep still is let in all the same', () => {
    const player = sit().hold((ms) => ({ yaw: 6 * Math.sin(ms / 50) }), 3200);
    expect(player.health.away).toBeUndefined();
    expect(Math.abs(player.hold({}).axes.yaw)).toBeLessThan(0.1);
  });

  test('a rest that was taken while looking elsewhere is taken again', () => {
    const player = sit().hold({ yaw: 30 }, 1000).hold({}, 1000);
    expect(player.axes.yaw).toBe(0);
    const turned = sit().hold({ yaw: 50 }, 4000).hold({}, 1200);
    expect([turned.health.away, turned.axes.yaw]).toEqual([undefined, 0]);
  });

  test('a button goes down on the first picture, and does not chatter at its threshold', () => {
    const player = settled();
    expect(player.hold({ mouth: 0.13 }).presses).toEqual(['+mouth']);
    player.hold((ms) => ({ mouth: ms % 80 ? 0.1 : 0.14 }), 1000);
    expect(player.hold({ mouth: 0.06 }).presses).toEqual(['+mouth', '-mouth']);
  });

  test('a blink moves neither the button nor the axis, and closed eyes do', () => {
    const player = settled();
    expect(player.hold({ eyes: 0.7 }, 360).axes.eyes_amount).toBe(0);
    expect(player.hold({}, 200).presses).toEqual([]);
    expect(player.hold({ eyes: 0.7 }, 480).axes.eyes_amount).toBe(1);
    expect(player.hold({}).presses).toEqual(['+eyes', '-eyes']);
  });
});

describe('losing the player', () => {
  test.each([
    ['no face', (player) => player.hold('face', 160), /cannot see your face/],
    ['darkness', (player) => player.hold('light', 160), /turn on a light/],
    ['looking away', (player) => player.hold({ yaw: -50 }, 160), /cannot see your face/],
    ['no pictures', (player) => player.scheduler.advance(260), /has paused/],
  ])('%s lets go within 300 ms, yet stays connected', (_, lose, message) => {
    const player = settled().hold({ brows: 0.07 });
    lose(player);
    expect(player.health).toMatchObject({ state: 'connected', away: true, message: expect.stringMatching(message) });
    expect(player.hold({ mouth: 0.2 }).presses.at(-1)).toBe('+mouth found');
    expect(player.health.away).toBeUndefined();
  });

  test('two bad pictures are ridden out', () => {
    const player = settled().hold({ mouth: 0.2 }).hold('face', 80).hold({ mouth: 0.2 }, 400);
    expect(player.presses).toEqual(['+mouth']);
  });

  test('an unplugged camera stays unplugged', () => {
    const player = settled();
    player.session.take(health('missing', 'Gone.'));
    player.scheduler.advance(1000);
    expect(player.health.state).toBe('missing');
  });
});

describe('a lesson', () => {
  test('learns a small, one-sided range from a slow player, passes by the rest, and presses nothing', () => {
    const player = settled();
    const can = { 'to your left': { yaw: -4 }, 'head down': { pitch: 10 }, 'Open your mouth': { mouth: 0.2 } };
    const { last, steps } = player.learn(can, {}, { slow: 7000 });
    expect(last.learnt).toEqual(['head.left', 'head.down', 'yaw', 'pitch', 'mouth']);
    expect(last.advice).toEqual([expect.stringMatching(/did not see you tipping your head up, turning right, /)]);
    expect(steps.map(({ progress }) => progress)).toEqual(steps.map(({ progress }) => progress).sort());
    expect(player.presses).toEqual([]);
    for (const each of [player, sit(player.home)]) {
      expect(each.hold({ yaw: -4, pitch: 10 }).axes).toMatchObject({ yaw: -1, pitch: 1 });
      expect(each.hold({ yaw: -2 }).axes.yaw).toBeCloseTo(-0.55, 1);
      expect(each.hold({ yaw: 2 }).axes.yaw).toBe(0.1);
    }
  });

  test('gives the head as a stick once it has gone all four ways, in one lesson or in two', () => {
    const player = settled();
    const learnt = (can, only) => player.learn(can, { only }).last.learnt;
    const turns = { 'to your left': { yaw: -20 }, 'to your right': { yaw: 20 } };
    expect(learnt(turns, ['head'])).toEqual(['head.left', 'head.right', 'yaw']);
    expect(learnt({ 'head up': { pitch: -12 }, 'head down': { pitch: 12 } }, ['pitch'])).toEqual(['head', 'pitch']);
  });

  test('learns nothing from blinks, a tremor, a slump or one fidget', () => {
    const learnt = (change, only) => sit().learn({ '': change }, { only }, { slow: 0 }).last.learnt;
    expect(learnt((ms) => ({ eyes: ms % 2000 < 300 ? 0.7 : 0 }), ['eyes'])).toEqual([]);
    expect(learnt((ms) => ({ yaw: 5 * Math.sin(ms / 70) }), ['yaw'])).toEqual([]);
    expect(learnt((ms) => ({ pitch: ms > 6000 ? 4 : 0 }), ['pitch'])).toEqual([]);
    expect(learnt((ms) => ({ roll: ms > 6000 && ms < 8000 ? -4 : 0 }), ['roll'])).toEqual([]);
  });

  test('takes off what a smile and a turn add to other gestures, and says so', () => {
    const player = sit();
    const [smile, mouth, left] = [{ smile: 0.12, mouth: 0.12 }, { mouth: 0.15 }, { yaw: -25, smile: 0.08 }];
    const { last } = player.learn({ Smile: smile, 'Open your mouth': mouth, 'to your left': left });
    expect(last.advice.slice(0, 2)).toEqual([
      expect.stringMatching(/^Smiling can look like opening your mouth/),
      expect.stringMatching(/^Turning left can look like smiling/),
    ]);
    player.hold({}).hold(left).hold(smile).hold({}).hold(mouth);
    expect(player.presses).toEqual(['+smile', '-smile', '+mouth']);
  });

  test('says when two gestures are too alike', () => {
    const can = { Smile: { smile: 0.1, mouth: 0.14 }, 'Open your mouth': { smile: 0.09, mouth: 0.15 } };
    expect(sit().learn(can, { only: ['smile', 'mouth'] }).last.advice).toEqual([
      expect.stringMatching(/^Opening your mouth and smiling look too alike/),
    ]);
  });

  test('changes only what it learns, and nothing if it is abandoned', () => {
    const player = sit();
    const stored = () => JSON.parse(readFileSync(join(player.home, FILE), 'utf8'));
    player.learn({ Smile: { smile: 0.1 }, eyebrows: { brows: 0.05 } }, { only: ['smile', 'brows'] });
    const first = stored();
    player.learn({ Smile: { smile: 0.2 } }, {}, { until: ({ control }) => control === 'brows' });
    expect(stored()).toEqual(first);
    expect(player.hold({ smile: 0.1 }).axes.smile_amount).toBe(1);
    player.learn({ Smile: { smile: 0.2 } }, { only: ['smile_amount', 'brows'], more: true });
    expect(stored().moves.brows).toEqual(first.moves.brows);
    expect(stored().moves.smile.reach / first.moves.smile.reach).toBeCloseTo(1.5);
  });

  test('turns to another face only if the first leaves before anything is learnt', () => {
    const [early, late] = [sit(), sit()];
    const stranger = (from) => ({ '': (ms) => (ms > from && ms < from + 2000 ? 'player' : {}) });
    early.learn(stranger(1000), { only: ['smile'] }, { slow: 0 });
    late.learn(stranger(6000), { only: ['smile'] }, { slow: 0 });
    expect([early, late].map(({ seat }) => seat.forget.mock.calls.length > 0)).toEqual([true, false]);
  });

  test('waits for a hidden face, and in the end says why it cannot go on', () => {
    const player = sit();
    const { last, error } = player.learn({ '': 'light' }, {}, { slow: 0 });
    expect([last.say, error]).toEqual([expect.stringMatching(/darkness/), expect.stringMatching(/light.*try again/)]);
    expect(readdirSync(player.home)).toEqual([]);
  });
});

describe('the stored file', () => {
  test('a damaged one is kept, and the camera works', () => {
    const text = '{"version": 1, "rest": {"yaw": 3, "pit';
    const player = sit(tempFolder({ [FILE]: text }));
    expect(player.warnings).toEqual([expect.stringMatching(/was damaged.*Teach the camera/)]);
    expect(player.learn({ Smile: { smile: 0.1 } }, { only: ['smile'] }).last.learnt).toEqual(['smile']);
    const folder = join(player.home, 'data', 'camera');
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toContain(text);
  });

  test('a newer one is neither used nor replaced', () => {
    const text = JSON.stringify({ version: 2, rest: { ...REST, yaw: 0 } });
    const player = sit(tempFolder({ [FILE]: text }));
    expect(player.hold({}, 1000).axes.yaw).toBe(0);
    expect([...player.warnings, player.learn({}).error]).toEqual(Array(2).fill(expect.stringMatching(/newer Inroad/)));
    expect(readFileSync(join(player.home, FILE), 'utf8')).toBe(text);
  });

  test('whatever it holds, the axes stay in range', () => {
    const value = fc.oneof({ arbitrary: fc.double({ min: -2, max: 2 }), weight: 30 }, fc.jsonValue({ maxDepth: 1 }));
    const each = (names, item) => fc.record(Object.fromEntries(names.map((name) => [name, item])));
    const move = fc.record({ reach: value, effects: each(['mouth', 'smile', 'brows', 'eyes'], value) });
    const moves = fc.oneof(each(['left', 'smile', 'mouth', 'eyes'], move), fc.jsonValue());
    fc.assert(
      fc.property(fc.record({ rest: each(Object.keys(REST), value), moves, seat: fc.jsonValue() }), (stored) => {
        const { axes } = sit(tempFolder({ [FILE]: JSON.stringify(stored) })).hold({}, 800);
        expect(Object.values(axes).filter((axis) => Math.abs(axis) <= 1)).toHaveLength(7);
      }),
      { numRuns: Number(process.env.RUNS ?? 30) },
    );
  });
});
