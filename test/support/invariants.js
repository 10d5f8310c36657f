// What must hold of any profile and timeline from arbitraries.js. It needs no vitest, so that it can be bundled.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { map, NEVER, of, Subject, timer } from 'rxjs';
import { route } from '../../src/engine/route.ts';
import { readTimeline } from '../../src/engine/timeline.ts';
import { formatProblems, Problems } from '../../src/profile/problems.ts';
import { VirtualScheduler } from '../../src/signals/scheduler.ts';
import { INPUTS, OTHER_PROFILE, RESTING, UNWRITTEN } from './arbitraries.js';
import { load } from './engine.js';

const other = load(OTHER_PROFILE);
/** Every random profile has the same controls, so a line means the same to each. */
const known = new Map(Object.entries(UNWRITTEN));

function messageOf(line, profile) {
  if (line.startsWith('reload')) return { kind: 'profile', profile: line === 'reload' ? profile : other };
  if (!known.has(line)) {
    const problems = new Problems();
    const [cue] = readTimeline({ path: 'timeline', lines: [`0 ${line}`] }, profile, () => {}, problems);
    if (!cue) throw new Error(formatProblems(problems.all));
    known.set(line, cue.message);
  }
  return known.get(line);
}

function perform({ argument }, scheduler) {
  if (argument === 'never') return NEVER;
  if (argument !== 'steps' && argument !== 'fails') return of([]);
  return timer(60, scheduler).pipe(
    map(() => {
      if (argument === 'fails') throw new Error('The device refused.');
      return [{ tap: 'ctrl+a' }, { wait: 30 }, { type: 'hi' }, { position: [0, 1] }];
    }),
  );
}

/** An engine that has played a timeline, and all that can be seen of it from outside. */
export class Run {
  scheduler = new VirtualScheduler();
  messages = new Subject();
  /** Each button and level that is not at rest, with its value. */
  on = new Map();
  layers = [];
  latches = [];
  faults = [];
  sent = 0;
  #states = { paused: false, sendTo: 'pc', connected: new Set(), rumble: new Map(), highlights: new Map() };
  #feedback = [];

  /** `given` replaces the engine's options, and its `heard` is told each instant's effects. */
  constructor(profile, steps, { heard, ...given } = {}) {
    const { scheduler } = this;
    // The router is eager, which makes a start slow. Details are made only while the dashboard is open.
    const [eager, watched] = [steps.length % 8 === 7, steps.length % 5 === 0];
    const options = { scheduler, perform: (call) => perform(call, scheduler), eager, watched: () => watched };
    this.profile = profile;
    this.messages.pipe(route({ ...options, ...given })).subscribe({
      next: (effects) => {
        heard?.(scheduler.now(), effects);
        for (const effect of effects) this.#see(effect);
      },
      error: (error) => this.faults.push(error.stack),
    });
    this.send({ kind: 'profile', profile });
    for (const input of INPUTS) this.send({ kind: 'connection', input, connected: true });
    for (const [gap, line] of steps) {
      scheduler.advance(gap);
      this.play(line);
    }
  }

  play(line) {
    this.send(messageOf(line, this.profile));
  }

  send(message) {
    const { connected, rumble } = this.#states;
    if (message.kind === 'profile') this.#feedback = message.profile.feedback;
    if (message.kind === 'connection') connected[message.connected ? 'add' : 'delete'](message.input);
    if (message.kind === 'rumble') rumble.set(message.name, message.value);
    this.messages.next(message);
  }

  stop() {
    this.#feedback = [];
    this.messages.complete();
  }

  /** The targets of feedback on a state that outlasts a cancel, and holds now. */
  lit() {
    const standing = this.#feedback.filter(({ state }) => this.#holds(state));
    return standing.flatMap(({ holds }) => holds.map(({ target }) => target.name));
  }

  expectAtRest() {
    deepStrictEqual(
      { on: [...this.on.keys()].sort(), layers: this.layers, latches: this.latches, faults: this.faults },
      { on: this.lit().sort(), layers: [], latches: [], faults: [] },
    );
  }

  #holds({ kind, input, name, output, scan, path }) {
    const { paused, sendTo, connected, rumble, highlights } = this.#states;
    if (kind === 'paused') return paused;
    if (kind === 'connected') return connected.has(input);
    if (kind === 'rumble') return rumble.get(name) > 0;
    if (kind === 'send_to') return sendTo === output;
    return kind === 'highlight' && highlights.get(scan)?.path[0] === path[0];
  }

  #see(effect) {
    if (effect.kind === 'output') this.#take(effect);
    else if (effect.kind === 'layers') this.layers = effect.active;
    else if (effect.kind === 'latches') this.latches = effect.labels;
    else if (effect.kind === 'paused') this.#states.paused = effect.paused;
    else if (effect.kind === 'send_to') this.#states.sendTo = effect.output;
    else if (effect.kind === 'scan') this.#states.highlights.set(effect.scan, effect.highlight);
  }

  /** Downs and ups must alternate, and only changes be sent. */
  #take({ name, event }) {
    this.sent++;
    if (event.kind !== 'button' && event.kind !== 'level') return;
    const value = event.value ?? Number(event.down);
    if (value === (this.on.get(name) ?? 0) || !(Math.abs(value) <= 1)) this.faults.push(`${name} ${value}`);
    if (value === 0) this.on.delete(name);
    else this.on.set(name, value);
  }
}

function expectNoTimer(run) {
  strictEqual(run.scheduler.pending, 0, 'A timer is left.');
}

/** Conditioning outlasts a cancel, so that a bouncing switch cannot pause twice. Its timers run out and send nothing. */
const afterCancel = (line) => (run) => {
  run.play('resume');
  run.play(line);
  run.expectAtRest();
  const { sent } = run;
  run.scheduler.advance(60_000);
  run.expectAtRest();
  strictEqual(run.sent, sent, 'More was sent.');
  expectNoTimer(run);
};

const afterLoss = (lose) => (run) => {
  lose(run);
  run.expectAtRest();
  expectNoTimer(run);
};

const eachInput = (verb) => (run) => {
  for (const input of INPUTS) run.play(`${input} ${verb}`);
};

function afterResting(run) {
  for (const line of RESTING) run.play(line);
  // Long enough for every latch that has a timeout. One that stays may keep a turbo going.
  run.scheduler.advance(1000);
  if (run.latches.length === 0) run.scheduler.advance(60_000);
  if (run.latches.length === 0) run.expectAtRest();
  deepStrictEqual(run.faults, []);
}

/** `needsRest` marks one that holds only of a profile that is `ableToRest`. */
export const INVARIANTS = [
  { name: 'after a stop nothing is down and no timer is left', end: afterLoss((run) => run.stop()) },
  { name: 'after unplugging everything nothing is down and no timer is left', end: afterLoss(eachInput('disconnect')) },
  { name: 'after every device has lost the player nothing is down', end: afterLoss(eachInput('away')) },
  ...['release_all', 'pause', 'reload'].map((line) => ({
    name: `after ${line} nothing is down, and nothing more is sent`,
    end: afterCancel(line),
  })),
  {
    name: 'once every control is at rest, only a latch can still be holding anything',
    end: afterResting,
    needsRest: true,
  },
];

/** Throws if the invariant is broken. Gives how many outputs were sent, and whether the player held any at the end. */
export function check({ end }, profile, steps) {
  const run = new Run(profile, steps);
  const held = run.on.size > run.lit().length;
  end(run);
  return { sent: run.sent, held };
}
