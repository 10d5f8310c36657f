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
  /** Which face is the player's is chosen afresh for a lesson, and its place is kept afterwards. */
  readonly seat: { forget(): void; take(): Seat | undefined };
  warn(message: string): void;
}

const LACKS = {
  face: 'cannot see your face. Face it, and make sure that nothing is in the way.',
  light: 'sees only darkness. Open its cover, or turn on a light in front of you.',
  player: 'sees a face, but not where you were. Move back, or teach it your face again.',
  pictures: 'has paused. If this keeps happening, add light or close a busy program.',
};

/** With no sight of the face for this long, everything is let go. A bad picture or two are ridden out. */
const LOST_MS = 200;
/** What is wrong is said afresh at most this often, so that a dim room does not make the message flicker. */
const REASON_MS = 1000;
const STEADY_MS = 500;
/** An untaught player who cannot keep still rests at their average over this long. */
const RESTLESS_MS = 3000;
const LESSON_LOST_MS = 60_000;

interface Teaching {
  readonly steps: Lesson;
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
    if (measures && !this.#player) this.#findRest(measures, now);
    const player = this.#player;
    if (measures && !player) return this.#away(`${label} sees you. Face the screen, and relax for a moment.`);
    if (!measures || !player || looksAway(player, measures, !this.#reader)) {
      this.#lack = LACKS[look.measures ? 'face' : look.lack];
      this.#resting = [];
      if (!this.#reader && now - this.#saidAt >= REASON_MS) this.#away(`${label} ${this.#lack}`);
      return;
    }
    this.#seenAt = now;
    this.#lack = LACKS.pictures;
    if (!this.#reader) {
      this.#reader = new Reader(player);
      const lose = (): void => this.#away(`${label} ${this.#lack}`);
      this.#watch = afterSilence(this.parts.scheduler, LOST_MS, lose, () => this.#seenAt);
      this.#states.next(health('connected', `${label} sees your face.`));
    }
    this.#states.next(this.#reader.read(measures, now));
  }

  teach(request: LessonRequest): Observable<LessonStep> {
    return new Observable((subscriber) => {
      const { newer, trouble = '', moves = this.#moves } = this.parts.store.read();
      if (newer) throw new UserError(trouble);
      const steps = lesson(moves, request);
      const step = steps.next().value as LessonStep;
      const teaching = { steps, subscriber, step, clock: 0, seenAt: this.parts.scheduler.now() };
      this.#teaching = teaching;
      this.parts.seat.forget();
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
    const recent = short.steady ? short : long.full && long;
    if (recent) this.#player = { rest: recent.middle, moves: this.#moves };
  }

  #learn(teaching: Teaching, look: Look, now: number): void {
    const { steps, subscriber } = teaching;
    const unseen = now - teaching.seenAt;
    this.#away(`${look.label} is learning.`);
    if (!look.measures) {
      const say = `${look.label} ${LACKS[look.lack]}`;
      if (unseen >= LESSON_LOST_MS) subscriber.error(new UserError(`${say} Then try again.`));
      else if (unseen >= REASON_MS) subscriber.next({ say, progress: teaching.step.progress });
      return;
    }
    teaching.clock += Math.min(unseen, LOST_MS);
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
    this.#moves = player.moves;
    subscriber.next(last);
    subscriber.complete();
  }
}
