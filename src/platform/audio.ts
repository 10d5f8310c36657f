/** Gives out one thing at a time, a phrase or a WAV file's path. Each cuts off the last, and '' is silence. */
export type Player = (what: string) => void;

/** Tells the player of a failure that may pass. */
export type Warn = (message: string) => void;

export interface VoiceSettings {
  /** Times the usual rate, from 1/3 to 3. */
  readonly speed?: number;
  /** 0 to 1. */
  readonly volume?: number;
  readonly language?: string;
  readonly engine?: 'speech-dispatcher' | 'espeak-ng';
}

/** A speed on the scale -1..1, where each end is three times slower or faster. */
export const speedStep = (speed: number): number => Math.max(-1, Math.min(1, Math.log(speed) / Math.log(3)));
