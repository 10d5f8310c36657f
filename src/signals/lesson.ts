/** What a device is asked to learn of the player. */
export interface LessonRequest {
  /** The controls to learn. Left out, the device chooses. */
  readonly only?: readonly string[];
  /** Add to what is known of them, rather than replace it. */
  readonly more?: boolean;
}

/** One moment of a lesson. Controls go by their names in the device. */
export interface LessonStep {
  /** What to do now, in the player's words. */
  readonly say: string;
  /** 0..1 of the whole lesson. */
  readonly progress: number;
  /** The control being learnt. */
  readonly control?: string;
  /** How strongly each control is seen just now, 0..1. */
  readonly meters?: Readonly<Record<string, number>>;
  /** A few points of a face to draw, as fractions of the picture. */
  readonly dots?: readonly (readonly [number, number])[];
  /** On the last step only: the controls that the player can now use. */
  readonly learnt?: readonly string[];
  /** On the last step only: what they should know, such as that two words sound alike. */
  readonly advice?: readonly string[];
}
