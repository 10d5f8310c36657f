import type * as Picovoice from '@picovoice/pvrecorder-node';
import { DeviceError, loadModule, once, printable } from 'inroad';
import { FRAME_SAMPLES } from '../sound/frames.js';
import { refusal } from './refusal.js';

const library = once(() => loadModule<typeof Picovoice>('@picovoice/pvrecorder-node').PvRecorder);

const SYSTEM_DEFAULT = -1;
/** If the process is held up for longer, older sound is dropped: a press that late would be a surprise. */
const BUFFERED_FRAMES = 100;
const FRAMES_BETWEEN_LOOKS = 100;

/** The library also lists what the speakers are playing, and ALSA's converters. Those are used only when named. */
export const isMicrophone = (name: string): boolean =>
  !/^(monitor of |discard all |null capture|rate converter |plugin |jack audio |open sound |\w+ sound server)/i.test(
    name,
  );

/** The index of the source that `wanted` is the whole name of, or else part of; -1 if there is none. */
function chooseSource(names: readonly string[], wanted: string): number {
  const part = wanted.toLowerCase();
  const tests = [
    (name: string) => name === part,
    (name: string) => name.includes(part) && isMicrophone(name),
    (name: string) => name.includes(part),
  ];
  return tests.map((test) => names.findIndex((name) => test(name.toLowerCase()))).find((index) => index >= 0) ?? -1;
}

export function sourceNames(): string[] {
  const recorder = library();
  try {
    return recorder.getAvailableDevices();
  } catch {
    return [];
  }
}

function missing(names: readonly string[], wanted: string | undefined): DeviceError {
  const others = names.filter(isMicrophone).map((name) => `"${printable(name)}"`);
  if (others.length === 0) return refusal() ?? new DeviceError('missing', 'No microphone was found. Plug one in.');
  return new DeviceError(
    'missing',
    `No microphone is called "${wanted}". Plug it in, or change its name in the profile to ${others.join(' or ')}.`,
  );
}

function start(index: number): Picovoice.PvRecorder {
  let recorder: Picovoice.PvRecorder | undefined;
  try {
    recorder = new (library())(FRAME_SAMPLES, index, BUFFERED_FRAMES);
    recorder.start();
    return recorder;
  } catch {
    recorder?.release();
    // The library does not say why.
    const busy = 'The microphone would not start. Close any other program that is using it, or plug it in again.';
    throw refusal() ?? new DeviceError('failed', busy, { busy: true });
  }
}

/** An open microphone. */
export class Recorder {
  readonly name: string;
  readonly #recorder: Picovoice.PvRecorder;
  /** When its microphone is unplugged, PulseAudio moves a recording to another source, even to the speakers. */
  readonly #mayMove: boolean;
  #frames = 0;

  /** Throws a DeviceError. */
  constructor(wanted: string | undefined) {
    const names = sourceNames();
    const index = wanted === undefined ? names.findIndex(isMicrophone) : chooseSource(names, wanted);
    if (index < 0) throw missing(names, wanted);
    this.#recorder = start(wanted === undefined ? SYSTEM_DEFAULT : index);
    if (wanted === undefined && /^monitor of /i.test(this.#recorder.getSelectedDevice())) {
      this.#recorder.release();
      this.#recorder = start(index);
    }
    this.name = this.#recorder.getSelectedDevice();
    this.#mayMove = process.platform === 'linux' && wanted === undefined && names.includes(this.name);
  }

  /** Waits for one frame's samples. Once the microphone has gone, it throws a DeviceError within a second. */
  read(): Float32Array {
    if (this.#mayMove && ++this.#frames % FRAMES_BETWEEN_LOOKS === 0 && !sourceNames().includes(this.name)) {
      this.#recorder.release();
      throw this.#gone();
    }
    try {
      return Float32Array.from(this.#recorder.readSync(), (sample) => sample / 2 ** 15);
    } catch {
      // Releasing a recorder that has lost its device never returns, so it is left until the process ends.
      throw this.#gone();
    }
  }

  #gone(): DeviceError {
    return new DeviceError('missing', `The microphone "${printable(this.name)}" has gone. Plug it in again.`);
  }
}
