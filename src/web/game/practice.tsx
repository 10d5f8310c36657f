import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Card as Steps } from '../../fitting/reach/card.js';
import { waysIn } from '../../fitting/reach/telling.js';
import type { Frame } from '../../service/api/events.js';
import { seconds, titled } from '../../text/wording.js';
import { profilePath } from '../api.js';
import { useFresh } from '../asking.js';
import { useEditing } from '../forms/context.js';
import { wordsFor } from '../forms/kinds.js';
import { frameListeners, type Ready } from '../live.js';
import { Button, More, Row, useClock, Waiting } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { DwellProgress, ScanHighlights } from '../parts/scan.js';
import { lastScheme, practise, signListeners } from '../steering/attend.js';
import { targetName } from '../words/names.js';

type Line = Steps['sections'][number]['rows'][number];

const LEAST_REST_MS = 12_000;
/** The rest that ends practice, in presses at the player's pace. */
const REST_PRESSES = 15;
const LIT_MS = 600;
/** What goes on by itself, as a turbo or a pointer that follows the head does, is no sign that the player is at work. */
const RESTLESS_MS = 2000;

interface Progress {
  /** When each sign was last made. */
  readonly signs: ReadonlyMap<string, number>;
  readonly until: number;
}

/** Runs the real bindings, with nothing sent. The player's controls cannot work the page meanwhile, so resting ends it. */
function usePractice(id: string): [Progress | undefined, (on: boolean) => void] {
  const [progress, set] = useState<Progress>();
  const later = (): number => performance.now() + Math.max(LEAST_REST_MS, REST_PRESSES * (lastScheme?.pace ?? 0));
  const on = progress !== undefined;
  useEffect(() => {
    if (!on) return undefined;
    const signed = (signs: readonly string[]): void =>
      set((old) => {
        if (!old || signs.includes('router.pause') || (signs.includes('key.alt') && signs.includes('key.tab')))
          return undefined;
        const made = new Map([...old.signs, ...signs.map((sign) => [sign, performance.now()] as const)]);
        return {
          signs: made,
          until: signs.every((sign) => performance.now() - (old.signs.get(sign) ?? -RESTLESS_MS) < RESTLESS_MS)
            ? old.until
            : later(),
        };
      });
    const pressed = (frame: Frame): void =>
      void (frame.pressed.length > 0 && set((old) => old && { ...old, until: later() }));
    const end = practise(id);
    signListeners.add(signed);
    frameListeners.add(pressed);
    return () => {
      signListeners.delete(signed);
      frameListeners.delete(pressed);
      end();
    };
  }, [on]);
  useEffect(() => {
    const timer = progress && setTimeout(() => set(undefined), progress.until - performance.now());
    return () => clearTimeout(timer);
  }, [progress?.until]);
  return [progress, (start) => set((old) => (start ? { signs: old?.signs ?? new Map(), until: later() } : undefined))];
}

function Lines({
  title,
  rows,
  doneAt,
}: {
  title: string;
  rows: readonly Line[];
  doneAt?(label: string): number;
}): JSX.Element {
  return (
    <table class="card">
      <caption>{title}</caption>
      <tbody>
        {rows.map(({ label, steps, ms }) => {
          const [short, long] = waysIn(steps ?? 'No way with your controls');
          const at = doneAt?.(label) ?? 0;
          return (
            <tr
              key={label + steps}
              class={at === 0 ? undefined : performance.now() - at < LIT_MS ? 'done lit' : 'done'}
            >
              <th scope="row">
                {label}
                {at > 0 && (
                  <span role="img" aria-label="done">
                    <Icon name="tick" />
                  </span>
                )}
              </th>
              <td>
                {short}
                {long && <small>For longer: {long}</small>}
              </td>
              <td class="time">{ms === undefined ? '' : ms < 150 ? 'at once' : seconds(ms)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** How the player does each thing in a game and how long it takes them, to read, practise and print. */
export function Practice({ live, children }: { live: Ready; children?: ComponentChildren }): JSX.Element {
  const { id, outline } = useEditing();
  const { value, error } = useFresh<{ card: Steps | null }>(profilePath(id, '/card'));
  const [progress, setOn] = usePractice(id);
  const now = useClock(progress !== undefined, 200);
  const doneAt = (label: string): number =>
    Math.max(0, ...(outline.signs[label] ?? []).map((sign) => progress?.signs.get(sign) ?? 0));
  const byControl = Object.entries(outline.layers).map(([name, bindings]) => ({
    title: name ? `In the ${titled(name)} layer` : 'Always',
    rows: bindings.map(({ controls, value: action }) => ({
      label: controls.map(({ label }) => label).join(' + '),
      steps: wordsFor(action, outline.moves),
    })),
  }));
  const [main, ...rest] = value?.card?.sections ?? byControl;
  const [last] = [...(progress?.signs ?? [])].sort(([, a], [, b]) => b - a)[0] ?? [];
  const said =
    last &&
    (Object.keys(outline.signs).find((label) => outline.signs[label]?.includes(last)) ??
      targetName(last.replace(/-$|(?<=move)\..*/, '')));
  return (
    <>
      {progress ? (
        <div class="panel practising" data-group>
          <p role="status" class="prompt">
            {said ? `You did: ${said}` : 'Try each thing below. Nothing reaches the computer.'}
          </p>
          {live.status.profile === id && <ScanHighlights live={live} />}
          {live.status.profile === id && <DwellProgress live={live} />}
          <Row>
            <span class="muted">Rest to finish: {Math.max(0, Math.ceil((progress.until - now) / 1000))} s</span>
            <Button onPress={() => setOn(true)}>More time</Button>
            <Button onPress={() => setOn(false)}>Finish</Button>
          </Row>
        </div>
      ) : (
        <div class="row no-print">
          {children}
          <Button icon="pad" onPress={() => setOn(true)}>
            Practise here
          </Button>
          <Button look="quiet" onPress={() => print()}>
            Print this card
          </Button>
        </div>
      )}
      <div class="panel">
        {!value || !main ? (
          <Waiting error={error} text="Working out how you do each thing…" />
        ) : (
          <Lines {...main} doneAt={doneAt} />
        )}
        {value && rest.slice(0, 1).map((section) => <Lines key={section.title} {...section} />)}
        {value && rest.length > 1 && (
          <More title={value.card ? 'Menus, and two things at once' : 'The other layers'}>
            {rest.slice(1).map((section) => (
              <Lines key={section.title} {...section} />
            ))}
          </More>
        )}
      </div>
    </>
  );
}
