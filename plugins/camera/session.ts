import {
  afterSilence,
  type DeviceEvent,
  type Health,
  health,
  type LessonRequest,
  type LessonStep,
  type Report,
  reports,
  type Sense,
  UserError,
} from 'inroad';
import { Observable, type SchedulerLike, Subject, type Subscriber, type Subscription } from 'inroad/rxjs';
import type { Seat } from './face/follower.js';
import type { Measures } from './face/measures.js';
import { type Lesson, lesson } from './player/lesson.js';
import type { Player } from './player/moves.js';
import { looksAway, Reader } from './player/reader.js';
import { Recent } from './player/recent.js';
import type { Store } from './player/store.js';

/** What one picture showed. */
export type Look = { readonly kind?: undefined; readonly label: string } & (
  | { readonly measures: Measures; readonly dots: () => LessonStep['dots'] }
  | { readonly measures?: undefined; readonly lack: keyof typeof LACKS }
);

export interface SessionParts {
  readonly scheduler: SchedulerLike;
  readonly store: Pick<Store, 'read' | 'save'>;
  /** Where the player sits. Forgetting it lets any face be theirs. */
  readonly seat: { forget(): void; take(): Seat | undefined };
  warn(message: string): void;
}

const LACKS = {
  face: 'cannot see your face. Face it, and make sure that nothing is in the way.',
  light: 'sees only darkness. Open its cover, or turn on a light in front of you.',
  player: 'sees a face, but not where you were. Move back, or teach it your face again.',
  pictures: 'has paused. If this keeps happening, add light or close a busy program.',
};

/** A bad picture or two are ridden out. With the follower's time to notice, everything is let go within 300 ms. */
const LOST_MS = 125;
/** With no pictures at all, it waits longer: in dim light they come slowly. */
const PAUSED_MS = 250;
/** What is wrong is said afresh at most this often, so that a dim room does not make the message flicker. */
const REASON_MS = 1000;
const STEADY_MS = 500;
/** An untaught player who cannot keep still rests at their average over this long. */
const RESTLESS_MS = 3000;
/** A moment with the head turned further, or with the eyes more shut, is unlikely to be rest. */
const FACING = 25;
const SHUT = 0.6;
const LESSON_LOST_MS = 60_000;

interface Teaching {
  readonly begin: () => Lesson;
  steps: Lesson;
  readonly subscriber: Subscriber<LessonStep>;
  step: LessonStep;
  clock: number;
  seenAt: number;
}

/** Turns what the camera sees into the device's events, or into a lesson. */
export class Session implements Sense {
  readonly #states = new Subject<Report | Health>();
  readonly events: Observable<DeviceEvent>;
  #player: Player | undefined;
  /** The player's rest was not taught. */
  #guessed = false;
  #moves: Player['moves'];
  #resting: Recent[] = [];
  #reader: Reader | undefined;
  #watch: Subscription | undefined;
  #seenAt = 0;
  #lack: string = LACKS.pictures;
  #saidAt = Number.NEGATIVE_INFINITY;
  #teaching: Teaching | undefined;

  constructor(private readonly parts: SessionParts) {
    const { rest, moves = {}, trouble } = parts.store.read();
    if (trouble) parts.warn(trouble);
    this.#moves = moves;
    this.#player = rest && { rest, moves };
    this.events = this.#states.pipe(reports({ scheduler: parts.scheduler, connected: '' }));
  }

  take(look: Look | Health): void {
    const now = this.parts.scheduler.now();
    if (look.kind) return this.#stop(look);
    if (this.#teaching) return this.#learn(this.#teaching, look, now);
    const { label, measures } = look;
    if (measures && this.#guessedWrong(measures)) this.#player = undefined;
    if (measures && !this.#player) this.#findRest(measures, now);
    const player = this.#player;
    if (measures && !player) return this.#away(`${label} sees you. Face the screen, and relax for a moment.`);
    if (!measures || !player || looksAway(player, measures, !this.#reader)) {
      this.#lack = LACKS[look.measures ? 'face' : look.lack];
      this.#resting = [];
      const due = this.#reader ? this.#seenAt + LOST_MS : this.#saidAt + REASON_MS;
      if (now >= due) this.#away(`${label} ${this.#lack}`);
      return;
    }
    this.#seenAt = now;
    this.#lack = LACKS.pictures;
    if (!this.#reader) {
      this.#reader = new Reader(player);
      const lose = (): void => this.#away(`${label} ${this.#lack}`);
      this.#watch = afterSilence(this.parts.scheduler, PAUSED_MS, lose, () => this.#seenAt);
      this.#states.next(health('connected', `${label} sees your face.`));
    }
    this.#states.next(this.#reader.read(measures, now));
  }

  teach(request: LessonRequest): Observable<LessonStep> {
    return new Observable((subscriber) => {
      const { newer, trouble = '', moves = this.#moves } = this.parts.store.read();
      if (newer) throw new UserError(trouble);
      const begin = (): Lesson => lesson(moves, request);
      const steps = begin();
      const step = steps.next().value as LessonStep;
      const teaching = { begin, steps, subscriber, step, clock: 0, seenAt: this.parts.scheduler.now() };
      this.#teaching = teaching;
      subscriber.next(step);
      return () => {
        if (this.#teaching === teaching) this.#teaching = undefined;
      };
    });
  }

  #stop(state: Health): void {
    this.#watch?.unsubscribe();
    this.#reader = undefined;
    this.#saidAt = state.away ? this.parts.scheduler.now() : Number.NEGATIVE_INFINITY;
    this.#states.next(state);
  }

  #away(message: string): void {
    this.#stop({ ...health('connected', message), away: true });
  }

  #findRest(measures: Measures, now: number): void {
    const [short = new Recent(STEADY_MS), long = new Recent(RESTLESS_MS)] = this.#resting;
    this.#resting = [short, long];
    for (const recent of this.#resting) recent.add(measures, now);
    const { yaw, eyes } = short.middle;
    const recent = short.steady && Math.abs(yaw) < FACING && eyes < SHUT ? short : long.full && long;
    if (!recent) return;
    this.#player = { rest: recent.middle, moves: this.#moves };
    this.#guessed = true;
    this.#resting = [];
  }

  /** Rest was taken while the player looked elsewhere, so that facing the camera would count as looking away. */
  #guessedWrong(measures: Measures): boolean {
    const player = this.#guessed && !this.#reader ? this.#player : undefined;
    return !!player && Math.abs(measures.yaw) < Math.abs(player.rest.yaw) && looksAway(player, measures, true);
  }

  #learn(teaching: Teaching, look: Look, now: number): void {
    const { steps, subscriber } = teaching;
    const unseen = now - teaching.seenAt;
    this.#away('The camera is learning.');
    if (!look.measures) {
      // Someone who began the lesson for the player has stepped away, or the player sits somewhere new.
      if (look.lack === 'player' && teaching.step.progress === 0 && unseen >= REASON_MS) {
        this.parts.seat.forget();
        teaching.steps = teaching.begin();
      }
      const say = `${look.label} ${LACKS[look.lack]}`;
      if (unseen >= LESSON_LOST_MS) subscriber.error(new UserError(`${say} Then try again.`));
      else if (unseen >= REASON_MS) subscriber.next({ say, progress: teaching.step.progress });
      return;
    }
    teaching.clock += Math.min(unseen, PAUSED_MS);
    teaching.seenAt = now;
    const next = steps.next({ measures: look.measures, at: teaching.clock });
    if (!next.done) {
      teaching.step = next.value;
      return subscriber.next({ ...next.value, dots: look.dots() });
    }
    const { player, last } = next.value;
    try {
      this.parts.store.save({ ...player, seat: this.parts.seat.take() });
    } catch (error) {
      return subscriber.error(error);
    }
    this.#player = player;
    this.#guessed = false;
    this.#moves = player.moves;
    subscriber.next(last);
    subscriber.complete();
  }
}
