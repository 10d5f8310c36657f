import { accessSync, constants, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, DeviceError, loadModule, once } from 'inroad';
import type Koffi from 'koffi';

const CONSENT = 'Software\\Microsoft\\Windows\\CurrentVersion\\CapabilityAccessManager\\ConsentStore\\microphone';
const [HKEY_CURRENT_USER, HKEY_LOCAL_MACHINE] = [0x8000_0001 | 0, 0x8000_0002 | 0];
const RRF_RT_REG_SZ = 2;
/** The switches for the whole computer, for this user, and for this user's desktop programs. */
const SWITCHES = [
  [HKEY_LOCAL_MACHINE, CONSENT],
  [HKEY_CURRENT_USER, CONSENT],
  [HKEY_CURRENT_USER, `${CONSENT}\\NonPackaged`],
] as const;

const readRegistry = once(() =>
  loadModule<typeof Koffi>('koffi')
    .load('advapi32.dll')
    .func('int32_t __stdcall RegGetValueW(intptr_t, str16, str16, uint32_t, void *, void *, void *)'),
);

function isSwitchedOff(): boolean {
  return SWITCHES.some(([root, key]) => {
    const text = Buffer.alloc(32);
    const failed = readRegistry()(root, key, 'Value', RRF_RT_REG_SZ, null, text, Uint32Array.of(text.length));
    return !failed && text.toString('utf16le').startsWith('Deny');
  });
}

function isForbidden(file: string): boolean {
  try {
    accessSync(file, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return codeOf(error) === 'EACCES';
  }
}

function areCardsForbidden(folder = '/dev/snd'): boolean {
  const inputs = existsSync(folder) ? readdirSync(folder).filter((name) => /^pcmC\d+D\d+c$/.test(name)) : [];
  return inputs.length > 0 && inputs.every((name) => isForbidden(join(folder, name)));
}

/** Why the system will not let this user record, if it will not. */
export function refusal(): DeviceError | undefined {
  if (process.platform === 'win32' && isSwitchedOff()) {
    return new DeviceError(
      'no-permission',
      'Windows is keeping the microphone from Inroad. In Settings, under Privacy, Microphone, let desktop apps use it.',
    );
  }
  if (process.platform === 'linux' && areCardsForbidden()) {
    return new DeviceError(
      'no-permission',
      'You may not use the microphone. Have your account added to the group "audio", then log in again.',
    );
  }
  return undefined;
}
