import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder, needPackages } from '../machine.js';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Debian's kernel and an initramfs for it, made on first use. The lock lets several checkouts share them. */
export function guestImage() {
  needPackages('qemu-system-x86', 'busybox-static', 'cpio', 'kmod');
  const cache = cacheFolder('guest');
  const scripts = ['make-image.sh', 'init.sh'].map(here);
  const hash = createHash('sha256').update(scripts.map((file) => readFileSync(file)).join());
  const initramfs = join(cache, `initramfs-${hash.digest('hex').slice(0, 12)}`);
  if (!existsSync(initramfs)) {
    execFileSync('flock', [cache, 'sh', scripts[0], scripts[1], initramfs], { cwd: cache, stdio: 'pipe' });
  }
  return { kernel: join(cache, 'kernel', 'vmlinuz'), modules: join(cache, 'kernel', 'lib', 'modules'), initramfs };
}
