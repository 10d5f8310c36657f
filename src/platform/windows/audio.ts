import { DeviceError } from '../../signals/health.js';
import { type Player, speedStep, type VoiceSettings, type Warn } from '../audio.js';
import { ffi } from '../ffi.js';
import { dll } from './dll.js';

const ole32 = dll('ole32.dll');
const initialise = ole32<(reserved: null, model: number) => number>(
  'int32_t __stdcall CoInitializeEx(void *, uint32_t)',
);
const parseGuid = ole32<(text: string, guid: Buffer) => number>('int32_t __stdcall IIDFromString(str16, void *)');
const createInstance = ole32<(clsid: Buffer, outer: null, where: number, iid: Buffer, made: unknown[]) => number>(
  'int32_t __stdcall CoCreateInstance(void *, void *, uint32_t, void *, _Out_ void **)',
);
const playSound = dll('winmm.dll')<(path: string | null, module: null, flags: number) => number>(
  'int __stdcall PlaySoundW(str16, void *, uint32_t)',
);

const SP_VOICE = '{96749377-3391-11D2-9EE3-00C04F797396}';
const I_SP_VOICE = '{6C44DF74-72B9-4992-A1EC-EF996E0422D4}';
/** Needs no message loop. */
const MULTITHREADED = 0;
const IN_PROCESS = 1;
/** Places in ISpVoice's table of methods. */
const SPEAK = 20;
const SET_RATE = 28;
const SET_VOLUME = 30;
/** SPF_ASYNC, SPF_PURGEBEFORESPEAK and SPF_IS_NOT_XML. */
const SPEAK_FLAGS = 0x01 | 0x02 | 0x10;
/** SND_ASYNC, SND_NODEFAULT and SND_FILENAME. */
const PLAY_FLAGS = 0x01 | 0x02 | 0x20000;

const CHECK_VOICE = 'Check the speakers, and the voice under Control Panel, Speech Recognition, Text to Speech.';
const codeText = (result: number): string => `0x${(result >>> 0).toString(16)}`;

function guid(text: string): Buffer {
  const bytes = Buffer.alloc(16);
  parseGuid(text, bytes);
  return bytes;
}

function method(object: unknown, index: number, ...parameters: string[]): (...args: unknown[]) => number {
  const koffi = ffi();
  const address = koffi.decode(koffi.decode(object, 'void *'), index * koffi.sizeof('void *'), 'void *');
  const type = koffi.proto('__stdcall', null, 'int32_t', ['void *', ...parameters]);
  return (...args) => koffi.call(address, type, object, ...args);
}

/** The default SAPI voice. It lasts as long as the process. */
export function windowsVoice({ speed, volume }: VoiceSettings, warn: Warn): Player {
  initialise(null, MULTITHREADED);
  const made: unknown[] = [null];
  const result = createInstance(guid(SP_VOICE), null, IN_PROCESS, guid(I_SP_VOICE), made);
  if (result < 0)
    throw new DeviceError('missing', `Windows has no voice to offer (${codeText(result)}). ${CHECK_VOICE}`);
  const [voice] = made;
  if (speed !== undefined) method(voice, SET_RATE, 'int32_t')(Math.round(10 * speedStep(speed)));
  if (volume !== undefined) method(voice, SET_VOLUME, 'uint16_t')(Math.round(100 * volume));
  const speak = method(voice, SPEAK, 'str16', 'uint32_t', 'void *');
  return (text) => {
    const spoken = speak(text || null, SPEAK_FLAGS, null);
    if (spoken < 0) warn(`Windows could not speak (${codeText(spoken)}). ${CHECK_VOICE}`);
  };
}

export function windowsSounds(warn: Warn): Player {
  return (path) => {
    if (!playSound(path || null, null, PLAY_FLAGS) && path) warn('Windows could not play a sound. Check the speakers.');
  };
}
