import { spawnSync } from 'node:child_process';
import { UserError } from 'inroad';

const POWERSHELL = '[Console]::OutputEncoding = [Text.Encoding]::UTF8; [Console]::Write((Get-Clipboard -Raw))';

function readers(): string[][] {
  if (process.platform === 'win32')
    return [['powershell.exe', '-NoProfile', '-NonInteractive', '-Command', POWERSHELL]];
  return [
    ['wl-paste', '--no-newline', '--type', 'text'],
    ['xclip', '-selection', 'clipboard', '-out'],
    ['xsel', '--clipboard', '--output'],
  ];
}

export function readClipboard(): string {
  for (const [program = '', ...args] of readers()) {
    const { status, stdout } = spawnSync(program, args, { encoding: 'utf8', timeout: 10_000, windowsHide: true });
    if (status === 0) return stdout.replace(/^\uFEFF/, '');
  }
  const install = process.platform === 'win32' ? '' : ', and install wl-clipboard, xclip or xsel';
  throw new UserError(`The clipboard could not be read for "paste". Copy some text first${install}.`);
}
