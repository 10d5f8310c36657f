import { useEffect, useRef, useState } from 'preact/hooks';
import type { Seen } from '../../service/setup/lookout.js';
import type { Glance } from '../../service/setup/trackers.js';
import { call } from '../api.js';
import type { Fields } from '../changes.js';
import { attempt } from '../news.js';
import { keyNameOf } from '../steering/attend.js';
import { beam } from '../steering/beam.js';
import { lookedAt, onPage } from '../steering/places.js';

const TWICE_MS = 15_000;
/** Longer than it takes to read a picture's words. */
const STARE_MS = 2000;
export const TAKEN = { exclusive: true, forward: true };

/** Gives a function that frames `target` while it is looked at, and says when that has gone on long enough. */
function stareAt(target: () => HTMLElement | null): (glance: Glance | undefined) => boolean {
  let since: number | undefined;
  return (glance) => {
    const element = target();
    const isOn = element && glance && lookedAt(...onPage(glance.at), [element]);
    if (Boolean(isOn) !== (since !== undefined)) beam.set(isOn ? { lit: [isOn], dwell: STARE_MS } : { lit: [] });
    since = isOn ? (since ?? performance.now()) : undefined;
    return since !== undefined && performance.now() - since >= STARE_MS;
  };
}

export type Take = (device: Fields, controls?: readonly string[], allowed?: boolean) => Promise<void>;

/**
 * Finds the device that the player presses twice, or the tracker with which they keep looking at `eyes`. The service
 * watches what is plugged in, and the page sees keys. Gives the type of a tracker that has seen them.
 */
export function useLookout(on: boolean, take: Take, eyes: () => HTMLElement | null): string | undefined {
  const [tracker, setTracker] = useState<string>();
  const latest = useRef(take);
  latest.current = take;
  useEffect(() => {
    if (!on) return undefined;
    let looking = true;
    const stared = stareAt(eyes);
    const keys: { key: string; at: number }[] = [];
    function found(...args: Parameters<Take>): void {
      if (looking) void attempt(() => latest.current(...args));
      looking = false;
    }
    async function look(): Promise<void> {
      while (looking) {
        // A page behind a game must not take the presses that are meant for it.
        const answer = document.hasFocus() && (await call<Seen>('/api/listen', { eyes: true }).catch(() => undefined));
        if (!looking) return;
        const [glance] = answer ? answer.glances : [];
        if (glance) setTracker(glance.type);
        if (stared(glance) && glance) found({ type: glance.type });
        else if (!answer) await new Promise((resolve) => setTimeout(resolve, 1000));
        else if (answer.found)
          found({ type: answer.found.type, ...(answer.found.options as Fields) }, [answer.found.control]);
      }
    }
    function typed(event: KeyboardEvent): void {
      const key = keyNameOf(event);
      // Someone who is moving through the page with a keyboard is not showing a switch.
      const isSwitch =
        key &&
        !/^(tab|esc|f\d+|up|down|page.*|home|end)$/.test(key) &&
        !(event.ctrlKey || event.altKey || event.metaKey);
      if (!isSwitch || event.repeat || (event.target as Element).closest('a, button, input')) return;
      event.preventDefault();
      keys.push({ key, at: event.timeStamp });
      // A word with a double letter in it is someone typing.
      const recent = keys.filter(({ at }) => event.timeStamp - at < TWICE_MS);
      if (recent.length > 1 && recent.every((each) => each.key === key)) found({ type: 'keyboard', ...TAKEN }, [key]);
    }
    void look();
    addEventListener('keydown', typed);
    return () => {
      looking = false;
      stared(undefined);
      removeEventListener('keydown', typed);
    };
  }, [on]);
  return tracker;
}
