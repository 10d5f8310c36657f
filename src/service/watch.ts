import { type FSWatcher, realpathSync, statSync, watch } from 'node:fs';
import { dirname, resolve } from 'node:path';

/** Long enough for an editor to finish a rename-and-replace. */
const SETTLE_MS = 10;

/** Some virtual drives cannot say, and a file that is absent has none. */
function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** The folders in which a save of these files would show. */
export function foldersOf(files: Iterable<string>): string[] {
  return [...files].flatMap((file) => [dirname(resolve(file)), dirname(realPath(file))]);
}

/** Watches folders rather than files, because many editors save by replacing the file. */
export class FolderWatcher {
  readonly #watchers = new Map<string, { watcher: FSWatcher; identity: string }>();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly matters: (name: string) => boolean,
    private readonly changed: () => void,
  ) {}

  /** Replaces the set of folders. One that cannot be watched is tried again at the next call. */
  watch(folders: Iterable<string>): void {
    const wanted = new Set(folders);
    for (const folder of this.#watchers.keys()) if (!wanted.has(folder)) this.#drop(folder);
    for (const folder of wanted) {
      try {
        // A folder that has been moved away and made again is another folder.
        const { ino, birthtimeMs } = statSync(folder);
        const identity = `${ino} ${birthtimeMs}`;
        if (this.#watchers.get(folder)?.identity === identity) continue;
        this.#drop(folder);
        // The native path, because Node's watcher aborts on a Windows short name such as PROGRA~1.
        const watcher = watch(realPath(folder), (_, name) => (name === null || this.matters(name)) && this.#soon());
        watcher.on('error', () => this.#drop(folder));
        this.#watchers.set(folder, { watcher, identity });
      } catch {}
    }
  }

  close(): void {
    this.watch([]);
    clearTimeout(this.#timer);
  }

  #drop(folder: string): void {
    this.#watchers.get(folder)?.watcher.close();
    this.#watchers.delete(folder);
  }

  #soon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.changed, SETTLE_MS);
  }
}
