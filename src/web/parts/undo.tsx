import type { JSX } from 'preact';
import { call, profilePath } from '../api.js';

/** `run` is from `useOutcome`. */
export function Undo({
  profile,
  run,
}: {
  profile: string | null;
  run(work: () => Promise<unknown>): unknown;
}): JSX.Element {
  const undo = (): Promise<string> =>
    call(profilePath(profile ?? '', '/undo'), {}).then(() => 'The last save was undone.');
  return (
    <button type="button" onClick={() => run(undo)}>
      Undo the last save
    </button>
  );
}
