import { type LessonRequest, type LessonStep, UserError } from 'inroad';
import { loudnessOf } from '../axes.js';
import { type Ear, type Moment, USUAL_WAITS } from '../ear.js';
import { isSound, SOUNDS, spoken } from '../options.js';
import type { Frame } from '../sound/frames.js';
import type { VoiceFile } from '../voice-file.js';
import type { Exercise } from './exercise.js';
import { RangeExercise, SoundExercise } from './sounds.js';
import { WordExercise } from './word.js';

/** With no attempt for this long, the lesson moves on. Nobody has to be able to make every sound. */
const PATIENCE = { word: 2000, sound: 1000 };
/** After this many words in a row that the player has not tried, they have gone. */
const MOST_UNTRIED = 3;
const FRAMES_A_STEP = 8;

/** Takes the player through each control in turn, on the sound's own time. Each is saved as soon as it is learnt. */
export class Lesson {
  readonly #controls: readonly string[];
  readonly #learnt: string[] = [];
  readonly #advice = new Set<string>();
  #index = 0;
  #exercise: Exercise;
  #waited = 0;
  #untried = 0;
  #loudness = 0;

  /** Throws a UserError. */
  constructor(
    private readonly request: LessonRequest,
    private readonly words: readonly string[],
    private readonly file: VoiceFile,
    private readonly ear: Ear,
  ) {
    file.checkWritable();
    const taught = file.read().words;
    const choices = [request.only ?? [], words.filter((word) => !taught.has(word)), words, Object.keys(SOUNDS)];
    this.#controls = [...new Set(choices.find(({ length }) => length > 0))];
    const stranger = this.#controls.find((control) => !words.includes(control) && !isSound(control));
    if (stranger !== undefined)
      throw new UserError(`${spoken(stranger)} is not among the microphone's words. Add it first.`);
    this.#exercise = this.#begin();
  }

  /** Gives a step if there is something new to show. The last has `learnt`. Throws a UserError. */
  push(frame: Frame): LessonStep | undefined {
    const moment = this.ear.push(frame);
    const tried = this.#exercise.hear(moment);
    if (tried) this.#untried = 0;
    this.#waited = tried ? 0 : this.#waited + 1;
    this.#loudness = Math.max(this.#loudness, loudnessOf(frame, this.ear.room));
    const isWord = !isSound(this.#control);
    // A sound that has begun in time is heard out.
    const isLate = this.#waited >= (isWord ? PATIENCE.word : PATIENCE.sound * (moment.held ? 3 : 1));
    if (this.#exercise.progress < 1 && !isLate) {
      return tried || this.#waited % FRAMES_A_STEP === 1 ? this.#step(moment) : undefined;
    }
    if (isWord && this.#exercise.progress === 0) this.#untried++;
    const { learnt, advice } = this.#exercise.finish();
    if (learnt) this.#learnt.push(this.#control);
    for (const line of advice) this.#advice.add(line);
    if (++this.#index === this.#controls.length || this.#untried === MOST_UNTRIED) return this.#lastStep();
    this.#exercise = this.#begin();
    return this.#step(moment);
  }

  get #control(): string {
    return this.#controls[this.#index] as string;
  }

  #begin(): Exercise {
    const { ear, file, words, request } = this;
    const control = this.#control;
    this.#waited = 0;
    ear.waits = USUAL_WAITS;
    ear.forget();
    if (control === 'pop' || control === 'hiss' || control === 'hum') return new SoundExercise(control);
    if (control === 'pitch' || control === 'loudness') return new RangeExercise(control, file);
    return new WordExercise(control, ear, { file, words, more: request.more === true });
  }

  #step({ held }: Moment): LessonStep {
    const meters = { loudness: Math.round(this.#loudness * 100) / 100, ...(held && { [held]: 1 }) };
    this.#loudness = 0;
    const progress = (this.#index + this.#exercise.progress) / this.#controls.length;
    return { say: this.#exercise.say, control: this.#control, progress, meters };
  }

  #lastStep(): LessonStep {
    const taught = this.file.read().words;
    const learnt = [...this.words.filter((word) => taught.has(word)), ...this.#learnt.filter(isSound)];
    const say =
      this.#learnt.length === 0
        ? 'Nothing was learnt. Check that the microphone is not muted, and try again nearer to it.'
        : `Learnt ${this.#learnt.map(spoken).join(', ')}.`;
    return { say, progress: 1, learnt, advice: [...this.#advice] };
  }
}
