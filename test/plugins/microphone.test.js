import { BehaviorSubject } from 'inroad/rxjs';
import { describe, expect, test } from 'vitest';
import { microphone } from '../../plugins/microphone/index.ts';
import { Session } from '../../plugins/microphone/session.ts';
import { Framer } from '../../plugins/microphone/sound/frames.ts';
import { commandsOf, hiss, hum, inTurn, pop, said, silence, sound } from '../support/microphone.js';
import { collect } from '../support/session.js';
import { tempFolder } from '../support/system.js';

const CONNECTED = { kind: 'health', state: 'connected', message: 'Listening.' };
const QUIET = new Framer().push(silence(0.01))[0];
const takes = (vowels, count = 3) => Array.from({ length: count }, (_, i) => said(vowels, i + 1));

/** The microphone's process without the microphone. A number among what is played is that many seconds of silence. */
function listening(settings = {}, home = tempFolder()) {
  const [events, warnings, bound] = [[], [], new BehaviorSubject(new Set(settings.words))];
  let time = 0;
  const router = { tell: (event) => events.push({ ...event, time }), warn: (text) => warnings.push(text), bound };
  const session = new Session(settings, home, router);
  const play = (...parts) => {
    time = 0;
    events.length = 0;
    for (const part of parts) {
      for (const frame of part.length ? new Framer().push(part) : Array(part * 100).fill(QUIET)) {
        time += 10;
        session.hear(frame);
      }
    }
    return events;
  };
  session.tell(CONNECTED);
  play(0.5);
  return {
    ...commandsOf(settings, home),
    session,
    bound,
    events,
    warnings,
    play,
    teach: (request = {}) => collect(session.teach(request)),
    hear: (...parts) =>
      play(...parts, 0.5)
        .filter(({ control, down }) => control && down !== false)
        .map(({ control }) => control),
    axis: (name) => events.filter(({ values }) => values).map(({ values }) => values[name]),
  };
}

describe('a word', () => {
  test('is heard once it has been learnt, within 300 ms of its end, and no other is taken for it', async () => {
    const { learn, play, hear, warnings } = listening({ words: ['jump', 'влево'] });
    expect(warnings).toEqual([expect.stringContaining('not been taught "jump", "влево"')]);
    expect(await learn('jump', ...takes('aiu'))).toEqual(['"jump" now has 3 examples.']);
    await learn('Влево', inTurn(...takes('uea').flatMap((take) => [take, silence(1)])));
    play(0.5);
    const word = said('aiu');
    expect(play(word, 1)).toEqual([{ kind: 'pulse', control: 'jump', time: expect.any(Number) }]);
    expect(play(word, 1)[0].time - word.length / 16).toBeLessThan(300);
    expect(hear(said('uea'), 0.4, said('ioi'), 0.4, said('oeaiueoi'), 0.4, said('aiu'))).toEqual(['влево', 'jump']);
    expect(hear(said('aiu').map((sample) => sample / 10))).toEqual(['jump']);
  });

  test('counts only while it is bound, so two that sound alike can have a layer each', async () => {
    const { learn, hear, bound } = listening({ words: ['fire', 'hire', 'stop'] });
    await learn('fire', ...takes('aie'));
    expect(await learn('stop', said('uo'))).toContainEqual(expect.stringContaining('too few examples'));
    expect(await learn('hire', ...takes('aie'))).toContainEqual(
      expect.stringContaining('"fire" and "hire" sound alike'),
    );
    expect(hear(0.5, said('aie'))).toEqual([]);
    bound.next(new Set(['hire']));
    expect(hear(said('aie'), 0.5, said('uo'))).toEqual(['hire']);
    bound.next(new Set(['stop']));
    expect(hear(said('aie'), 0.5, said('uo'))).toEqual(['stop']);
  });

  test('may have a pause in it, if its examples do', async () => {
    const { learn, hear } = listening({ words: ['go_left'] });
    const phrase = (take) => inTurn(said('ou', take), silence(0.45), said('eia', take));
    expect(await learn('go left', phrase(1), phrase(2), phrase(3))).toEqual(['"go left" now has 3 examples.']);
    expect(hear(0.5, phrase(0), 1, said('ou'))).toEqual(['go_left']);
  });

  test('that begins with a long hiss is no hiss, though a longer hiss still is', async () => {
    const { learn, hear } = listening({ words: ['stop'] });
    const stop = (take) => inTurn(hiss(0.45), said('oa', take));
    expect(await learn('stop', stop(1), stop(2), stop(3))).toContainEqual(expect.stringContaining('has a hiss in it'));
    expect(hear(0.5, stop(0), 0.5, hiss(1))).toEqual(['stop', 'hiss']);
  });

  test('cannot have the name of a sound', () => {
    expect(microphone.check({ words: ['jump', 'pop'] })).toMatchObject([
      { option: 'words', cause: expect.stringMatching(/^pop is/) },
    ]);
  });
});

describe('a sound', () => {
  test.each([
    ['hiss', hiss(1), 350],
    ['hum', hum(1, 130), 400],
  ])('%s is held from its wait until it stops', (control, samples, wait) => {
    const buttons = (settings) =>
      listening(settings)
        .play(samples, 0.5)
        .filter(({ kind }) => kind === 'button');
    const near = (ms) => expect.toSatisfy((time) => time >= ms && time <= ms + 50);
    expect(buttons({})).toMatchObject([
      { control, down: true, time: near(wait) },
      { control, down: false, time: near(1060) },
    ]);
    expect(buttons({ wait: 80 })[0].time).toEqual(near(80));
  });

  test('pop is neither a click, a knock nor the start of a word, and hiss is not the end of one', () => {
    const { hear } = listening();
    expect(hear(pop(), 0.3, pop())).toEqual(['pop', 'pop']);
    expect(hear(pop(5000), 0.5, pop(120), 0.5, pop(), said('aiu'), 0.5, said('ie'), hiss(0.5))).toEqual([]);
  });

  test('is let go, with the axes, when the microphone goes', () => {
    const { play, session, events } = listening();
    play(hum(1, 130));
    session.tell({ ...CONNECTED, state: 'missing' });
    expect(events.slice(-3)).toMatchObject([
      { control: 'hum', down: false },
      { values: { pitch: 0, loudness: 0 } },
      { state: 'missing' },
    ]);
  });

  test('that never stops is let go after 15 seconds, and not pressed again', () => {
    const { session, events } = listening();
    const frames = new Framer().push(hiss(1)).slice(5);
    for (let i = 0; i < 2000; i++) session.hear(frames[i % frames.length]);
    expect(events.filter(({ control }) => control).map(({ down }) => down)).toEqual([true, false]);
  });

  test('that was there from the start is the room', async () => {
    const session = new Session({}, tempFolder(), { tell: () => expect.unreachable(), bound: new BehaviorSubject([]) });
    for (const frame of new Framer().push(hiss(1)).slice(5)) session.hear(frame);
    expect(await commandsOf({}).read(hiss(8.5), hiss(1))).toEqual([[], ['hiss']]);
  });

  test('pitch starts from the first note, and reaches each end five semitones away', () => {
    const { play, axis } = listening();
    const glide = (semitones) =>
      hum(1.2, (time) => 150 * 2 ** ((semitones * Math.min(Math.max(time - 0.6, 0) / 0.4, 1)) / 12));
    play(glide(2.5), 0.5);
    expect([Math.min(...axis('pitch')), Math.max(...axis('pitch')), axis('pitch').at(-1)]).toEqual([0, 0.5, 0]);
    play(glide(-6), 0.5);
    expect(Math.min(...axis('pitch'))).toBe(-1);
  });

  test('loudness follows any sound, but no word while words are bound', () => {
    const { play, axis, bound } = listening({ words: ['jump'] });
    const loudest = (samples) => play(samples, 0.5) && Math.max(0, ...axis('loudness'));
    expect(loudest(said('aiu'))).toBe(0);
    // The scale is 45 decibels long.
    expect(loudest(hiss(1, 0.2)) - loudest(hiss(1, 0.02))).toBeCloseTo(20 / 45, 1);
    bound.next(new Set());
    expect(loudest(said('aiu'))).toBeGreaterThan(0.3);
    expect(axis('loudness').at(-1)).toBe(0);
  });
});

describe('a lesson', () => {
  const slowly = (...sayings) => sayings.flatMap((saying) => [saying, 1]);

  test('asks for untaught words, asks again after a cough, passes by what is not said, and presses nothing', async () => {
    const { learn, teach, play, hear } = listening({ words: ['known', 'jump', 'hard'] });
    await learn('known', ...takes('uea'));
    const steps = teach();
    const cough = sound(0.3, (time) => 0.2 * Math.sin(9000 * time + 40 * Math.sin(700 * time)));
    expect(play(...slowly(cough, ...takes('aiu', 5)), 20)).toEqual([]);
    expect([...new Set(steps.map(({ say }) => say))]).toEqual([
      'Say "jump" (1 of 5).',
      ...[2, 3, 4, 5].map((count) => `Say "jump" again (${count} of 5).`),
      'One was unlike the rest. Say "jump" again (5 of 5).',
      'Say "hard" (1 of 5).',
      'Learnt "jump".',
    ]);
    expect(steps.at(-1)).toMatchObject({
      progress: 1,
      learnt: ['known', 'jump'],
      advice: [expect.stringContaining('"hard"')],
    });
    expect(hear(said('aiu'), 0.5, cough)).toEqual(['jump']);
  });

  test('replaces a word, adds to it with "more", and changes nothing if it is abandoned', async () => {
    const { learn, teach, play, hear } = listening({ words: ['jump'] });
    await learn('jump', ...takes('aiu'));
    const both = () => [said('aiu'), said('oei')].map((word) => hear(0.5, word).length);
    const abandoned = teach();
    play(...slowly(...takes('oei', 4)));
    abandoned.stop();
    expect(both()).toEqual([1, 0]);
    teach({ only: ['jump'], more: true });
    play(...slowly(...takes('oei')));
    expect(both()).toEqual([1, 1]);
    teach();
    play(...slowly(...takes('oei')), 20);
    expect(both()).toEqual([0, 1]);
  });

  test('ends by itself when nobody is there', () => {
    const { teach, play } = listening({ words: [...'abcdefgh'] });
    const steps = teach();
    play(60);
    expect(steps.at(-1)).toMatchObject({ say: expect.stringContaining('Nothing was learnt'), learnt: [] });
  });

  test('with no words finds the sounds that the player can make, and the ends of their pitch', () => {
    const { teach, play, axis } = listening();
    const steps = teach();
    play(...slowly(pop(), pop()), 10, ...slowly(...[120, 120, 100, 200].map((hz) => hum(0.7, hz))), 10);
    expect(steps.at(-1).learnt).toEqual(['pop', 'hum', 'pitch']);
    // Three quarters of the way up that octave.
    play(hum(0.7, 100 * 2 ** 0.75));
    expect(axis('pitch').at(-1)).toBeCloseTo(0.5, 1);
  });
});
