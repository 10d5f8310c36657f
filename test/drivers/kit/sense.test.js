import { BehaviorSubject, Observable, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { openSense } from '../../../src/drivers/kit/sense.ts';
import { VirtualScheduler } from '../../../src/signals/scheduler.ts';

const READY = { kind: 'health', state: 'connected', message: 'Ready.' };

function open() {
  const time = new VirtualScheduler();
  const bound = new BehaviorSubject(new Map([['jump', 'space']]));
  const helper = { heard: [], starts: 0 };
  const connection = new Observable((subscriber) => {
    const data = new Subject();
    helper.starts++;
    helper.say = (message) => data.next(Buffer.from(`${JSON.stringify(message)}\n`));
    helper.die = () => subscriber.error(new Error('It ended'));
    subscriber.next({ data, write: (bytes) => helper.heard.push(JSON.parse(bytes)) });
  });
  const device = openSense({ name: 'me', scheduler: time, bound }, { label: 'The camera' }, connection);
  const events = [];
  device.events.subscribe((event) => events.push(event));
  helper.say({ event: READY });
  const teach = () => {
    const lesson = { steps: [] };
    lesson.subscription = device.teach({ only: ['jump'] }).subscribe({
      next: (step) => lesson.steps.push(step),
      error: (error) => Object.assign(lesson, { error: error.message }),
      complete: () => Object.assign(lesson, { over: true }),
    });
    return lesson;
  };
  return { time, bound, helper, teach, health: () => events.findLast(({ kind }) => kind === 'health') };
}

test('the helper is told what is bound', () => {
  const { helper, bound } = open();
  bound.next(new Map());
  expect(helper.heard).toEqual([{ bound: ['jump'] }, { bound: [] }]);
});

test('a silent helper is away until it speaks, and is started again if it never does', () => {
  const { time, helper, health } = open();
  time.advance(500);
  expect(health()).toMatchObject({ state: 'connected', away: true });
  helper.say({});
  expect(health()).toEqual(READY);
  time.advance(21_000);
  expect(helper.starts).toBe(2);
});

test('a lesson holds presses back until it is over', () => {
  const { helper, teach, health } = open();
  const lesson = teach();
  expect(helper.heard.at(-1)).toEqual({ lesson: 1, request: { only: ['jump'] } });
  expect(health().away).toBe(true);
  helper.say({ lesson: 1, step: { say: 'Say jump.', progress: 0 } });
  helper.say({ lesson: 1 });
  expect(lesson).toMatchObject({ steps: [{ say: 'Say jump.' }], over: true });
  expect(health()).toEqual(READY);
});

test('a second lesson takes over from the first, and the death of the helper ends it', () => {
  const { helper, teach, health } = open();
  const [first, second] = [teach(), teach()];
  expect(first.error).toBe('Another lesson has begun.');
  helper.say({ lesson: 1, step: { say: 'Late', progress: 0 } });
  expect([second.steps, health().away]).toEqual([[], true]);
  helper.die();
  expect(second.error).toMatch(/^The camera stopped/);
  expect(health().state).toBe('failed');
});
