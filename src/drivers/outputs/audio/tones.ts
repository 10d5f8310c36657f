/** Pitches in hertz, played in turn for `ms` each. 0 is a rest. */
export interface Tone {
  readonly pitches: readonly number[];
  readonly ms: number;
}

/** Told apart by shape as well as by pitch. */
export const TONES: Readonly<Record<string, Tone>> = {
  click: { pitches: [1500], ms: 20 },
  beep: { pitches: [880], ms: 100 },
  low: { pitches: [330], ms: 150 },
  high: { pitches: [1760], ms: 100 },
  double: { pitches: [880, 0, 880], ms: 60 },
  rising: { pitches: [523, 659, 784], ms: 70 },
  falling: { pitches: [784, 659, 523], ms: 70 },
  alarm: { pitches: [988, 740, 988, 740, 988, 740], ms: 130 },
};

const CUSTOM = /^(\d+) ?hz(?: +(\d+(?:\.\d+)?) ?(ms|s))?$/;

/** Reads a tone's name, or a pitch and a length such as `440Hz 200ms`. */
export function toneOf(text: string): Tone | undefined {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(TONES, name)) return TONES[name];
  const [, hertz, length = 150, unit] = CUSTOM.exec(name) ?? [];
  const pitch = Number(hertz);
  const ms = Number(length) * (unit === 's' ? 1000 : 1);
  return pitch >= 50 && pitch <= 8000 && ms >= 10 && ms <= 5000 ? { pitches: [pitch], ms } : undefined;
}

const RATE = 22_050;
const HEADER = 44;
/** A note that starts or stops at once clicks. */
const FADE_SAMPLES = RATE * 0.004;

/** A tone as a 16-bit mono WAV file. */
export function wavOf({ pitches, ms }: Tone, volume: number): Buffer {
  const samples = Math.round((RATE * ms) / 1000);
  const wav = Buffer.alloc(HEADER + 2 * samples * pitches.length);
  wav.write('RIFF....WAVEfmt ');
  wav.writeUInt32LE(wav.length - 8, 4);
  // The format's length; PCM and one channel; samples and bytes a second; bytes and bits a sample.
  for (const [i, field] of [16, 0x1_0001, RATE, 2 * RATE, 0x10_0002].entries()) wav.writeUInt32LE(field, 16 + 4 * i);
  wav.write('data', 36);
  wav.writeUInt32LE(wav.length - HEADER, 40);
  for (const [note, pitch] of pitches.entries()) {
    for (let i = 0; i < samples; i++) {
      const level = volume * Math.min(1, i / FADE_SAMPLES, (samples - 1 - i) / FADE_SAMPLES);
      wav.writeInt16LE(
        Math.round(32_767 * level * Math.sin((2 * Math.PI * pitch * i) / RATE)),
        HEADER + 2 * (note * samples + i),
      );
    }
  }
  return wav;
}
