import { type Health, type LessonRequest, type LessonStep, type Sense, type SenseRouter, UserError } from 'inroad';
import { Observable, type Subscriber } from 'inroad/rxjs';
import { untaughtAdvice } from './advice.js';
import type { Capture } from './capture/capture.js';
import { Ear } from './ear.js';
import { Lesson } from './lesson/lesson.js';
import { Listener } from './listener.js';
import type { Settings } from './options.js';
import type { Frame } from './sound/frames.js';
import { type Voice, VoiceFile } from './voice-file.js';

const FRAMES_BETWEEN_LOOKS = 25;

/** The work of the microphone's process: frames become events, or a lesson while there is one. */
export class Session implements Sense, Capture {
  readonly #file: VoiceFile;
  readonly #listener: Listener;
  #ear = new Ear();
  #trouble: string | undefined;
  #frames = 0;
  #taught: { readonly lesson: Lesson; readonly pupil: Subscriber<LessonStep> } | undefined;

  constructor(
    private readonly settings: Settings,
    home: string,
    private readonly router: SenseRouter,
  ) {
    this.#file = new VoiceFile(home, settings.player);
    this.#listener = new Listener(settings);
    router.bound.subscribe((bound) => this.#listener.listenFor(bound));
    this.#file.hasChanged();
    const { words } = this.#load();
    const untaught = untaughtAdvice((settings.words ?? []).filter((word) => !words.has(word)));
    if (untaught && !this.#file.trouble) this.warn(untaught);
  }

  readonly warn = (message: string): void => this.router.warn(message);

  readonly tell = (health: Health): void => {
    this.#trouble = health.state === 'connected' ? undefined : health.message;
    if (this.#trouble) {
      this.#rest();
      this.#ear = new Ear();
    }
    this.router.tell(health);
  };

  readonly hear = (frame: Frame): void => {
    if (this.#taught) return this.#learnFrom(frame, this.#taught.lesson, this.#taught.pupil);
    if (this.#frames++ % FRAMES_BETWEEN_LOOKS === 0 && this.#file.hasChanged()) this.#load();
    this.#ear.waits = this.#listener.waits;
    for (const event of this.#listener.hear(this.#ear.push(frame), this.#ear)) this.router.tell(event);
  };

  teach(request: LessonRequest): Observable<LessonStep> {
    return new Observable((pupil) => {
      if (this.#trouble) throw new UserError(this.#trouble);
      this.#taught = { lesson: new Lesson(request, this.settings.words ?? [], this.#file, this.#ear), pupil };
      this.#rest();
      return () => {
        this.#taught = undefined;
        this.#frames = 0;
        this.#ear.forget();
      };
    });
  }

  #learnFrom(frame: Frame, lesson: Lesson, pupil: Subscriber<LessonStep>): void {
    try {
      const step = lesson.push(frame);
      if (step) pupil.next(step);
      if (step?.learnt) pupil.complete();
    } catch (error) {
      pupil.error(error);
    }
  }

  #rest(): void {
    for (const event of this.#listener.rest()) this.router.tell(event);
  }

  #load(): Voice {
    const voice = this.#file.read();
    if (this.#file.trouble) this.warn(this.#file.trouble);
    this.#listener.know(voice);
    return voice;
  }
}
