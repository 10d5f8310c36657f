import type { Scheme } from '../../service/steering/scheme.js';
import { listeners } from '../live.js';
import { Store } from '../store.js';
import { scheme } from './attend.js';
import { beam, type Pilot } from './beam.js';
import { gazePilot, stickPilot } from './pointing.js';
import { directPick, steppedScan, timedScan } from './scanning.js';

const LEAST_FOR_PICKING = 4;

export const pilot = new Store<Pilot | undefined>(undefined);
/** The box that the keyboard on the page types into. */
export const typingInto = new Store<HTMLElement | undefined>(undefined);

let choosing = false;
let holds = 0;

/** Whether the click being handled was made with the player's own controls. */
export const isSteering = (): boolean => choosing;

function choose(element: HTMLElement): void {
  choosing = true;
  try {
    element.click();
    if (!element.matches('input, [data-typed]')) return;
    if (element instanceof HTMLInputElement) element.select();
    element.focus();
    typingInto.set(element);
  } finally {
    choosing = false;
  }
}

/** The eyes while they are seen, and otherwise the player's other controls, from the first time that one is used. */
function eyesOr(controls: Scheme): Pilot {
  const eyes = gazePilot(controls, choose);
  let other: Pilot | undefined;
  let seen = false;
  /** Says whether it is running already, so that what starts it does nothing else. */
  function fallBack(): boolean {
    const running = other !== undefined;
    other ??= pilotFor({ ...controls, gaze: false });
    return running;
  }
  return {
    how: eyes.how,
    key: (index, down) => (seen ? eyes.key?.(index, down) : (down || other) && fallBack() && other?.key?.(index, down)),
    way: (way) => !seen && fallBack() && other?.way?.(way),
    gaze(point) {
      seen = point !== null;
      if (seen) other?.stop();
      if (seen) other = undefined;
      if (!other) eyes.gaze?.(point);
    },
    changed: () => [eyes, other].map((each) => each?.changed()),
    stop: () => [eyes, other].map((each) => each?.stop()),
  };
}

function pilotFor(controls: Scheme): Pilot | undefined {
  const { keys, gaze, stick, timing } = controls;
  if (gaze) return keys.length > 0 || stick ? eyesOr(controls) : gazePilot(controls, choose);
  if (stick) return stickPilot(controls, choose);
  if (keys.length >= LEAST_FOR_PICKING) return directPick(controls, choose);
  if (keys.length === 0) return undefined;
  return keys.length === 1 && (timing || keys[0]?.word) ? timedScan(controls, choose) : steppedScan(controls, choose);
}

function restart(): void {
  pilot.value?.stop();
  beam.set({ lit: [] });
  pilot.set(scheme.value && holds === 0 ? pilotFor(scheme.value) : undefined);
}

/** Keeps presses from working the page while they are being measured or listened for. Gives what ends that. */
export function holdSteering(): () => void {
  holds++;
  restart();
  return () => {
    holds--;
    restart();
  };
}

export function steer(): void {
  scheme.follow(restart);
  listeners.add((message) => {
    if (message.type !== 'nudge') return;
    if ('key' in message) pilot.value?.key?.(message.key, message.down);
    else if ('way' in message) pilot.value?.way?.(message.way);
    else pilot.value?.gaze?.(message.gaze);
  });
  new MutationObserver((changes) => {
    if (changes.some(({ target }) => !(target instanceof Element && target.closest('.beams')))) pilot.value?.changed();
  }).observe(document.body, { childList: true, subtree: true });
}
