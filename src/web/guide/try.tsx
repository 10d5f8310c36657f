import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Edit } from '../../profile/edit.js';
import type { DriverLayout } from '../../service/describe.js';
import type { ErrandStep } from '../../service/setup/lessons.js';
import { seconds, titled } from '../../text/wording.js';
import { useAnswer } from '../asking.js';
import { fieldsOf, listOf, valueAt } from '../changes.js';
import { Advice, ErrandView } from '../devices/errand.js';
import { Phones } from '../devices/phones.js';
import { Gauges, Health } from '../devices/state.js';
import { useEditing } from '../forms/context.js';
import type { Ready } from '../live.js';
import { messageOf } from '../news.js';
import { Button, Row, Waiting } from '../parts/controls.js';
import { addressOf, go } from '../places.js';
import { LEAST_PACE_MS, weigh } from './limits.js';
import { type Measured, Measuring } from './measuring.js';
import { abandon, learn } from './saving.js';

/** With this many controls, little is scanned. */
const FEW = 4;

export function Try({ live, name }: { live: Ready; name: string }): JSX.Element {
  const { outline } = useEditing();
  const { value: drivers } = useAnswer<readonly DriverLayout[]>('/api/drivers');
  const [result, setResult] = useState<{
    step: ErrandStep;
    state: 'saving' | 'saved' | 'failed';
    shorterHold?: number;
  }>();
  const input = live.layout.inputs.find((each) => each.name === name);
  const device = live.status.devices.find((each) => each.name === name && each.role === 'input');
  const driver = drivers?.find(({ type, role }) => role === 'input' && type === input?.type);
  const ready = device?.state === 'connected' && input !== undefined && driver !== undefined;
  const known = listOf(valueAt(outline.whole, 'player', 'controls')).map(String);
  const others = known.filter((id) => !id.startsWith(`${name}.`));
  const labelsOf = (ids: readonly string[]): string =>
    ids.map((id) => outline.bindable.find((each) => each.id === id)?.label ?? titled(id)).join(', ');

  async function keep(step: ErrandStep, measures: readonly Edit[], leastPace?: number): Promise<void> {
    const before = others.length > 0 ? fieldsOf(valueAt(outline.whole, 'player')) : undefined;
    const { edits, shorterHold } = weigh(measures, before, leastPace);
    setResult({ step, state: 'saving' });
    try {
      const left = await learn(live.status, outline, edits);
      setResult({ step: { ...step, say: step.say + left }, state: 'saved', shorterHold });
    } catch (error) {
      setResult({ step: { ...step, advice: [...(step.advice ?? []), messageOf(error)] }, state: 'failed' });
    }
  }
  const giveUp = (say: string): void => setResult({ step: { say, progress: 1 }, state: 'failed' });

  function measured({ worked: able, edits, proposals }: Measured): void {
    if (able.length === 0) return giveUp('Nothing was pressed.');
    const told = proposals.find(({ control }) => control === 'player')?.measured;
    const say = `You can work: ${labelsOf(able)}.${told ? ` ${titled(told)}.` : ''}`;
    void keep(
      { say, progress: 1 },
      [
        ...edits.filter(({ path }) => path[1] !== 'controls'),
        { path: ['player', 'controls'], value: [...new Set([...others, ...able])] },
      ],
      able.length < FEW ? LEAST_PACE_MS : 0,
    );
  }
  function taught(step: ErrandStep | undefined): void {
    if (step?.edits?.length) void keep(step, step.edits);
    else if (step) setResult({ step, state: 'failed' });
    else giveUp('Nothing was learnt.');
  }

  async function shortenHolds(ms: number): Promise<string> {
    const left = await learn(live.status, outline, [{ path: ['player', 'longest'], value: `${ms}ms` }]);
    setResult((old) => old && { ...old, shorterHold: undefined });
    return `No game will ask you to hold anything for over ${seconds(ms)}.${left}`;
  }

  const gaze = input?.controls.find(({ kind }) => kind === 'point' && /gaze|eye|tobii/.test(input.type));
  const seen = ready && gaze !== undefined;
  useEffect(() => {
    if (!seen || result) return;
    const edits = [
      { path: ['controls', gaze.id, 'smooth'], value: true },
      { path: ['player', 'controls'], value: [...others, gaze.id] },
      ...(valueAt(outline.whole, 'player', 'pace') === undefined
        ? [{ path: ['player', 'pace'], value: `${LEAST_PACE_MS}ms` }]
        : []),
    ];
    void keep(
      {
        say: 'Inroad can see where you look. If the yellow frame misses what you look at, calibrate the tracker in its own program.',
        progress: 1,
      },
      edits,
    );
  }, [seen]);

  // A game is not fitted to a face's other axes, such as a tilt, and each move that is passed by takes ten seconds.
  const only =
    driver?.sense === 'camera'
      ? input?.controls.filter(({ kind }) => kind !== 'axis').map((each) => each.name)
      : undefined;
  const shorterHold = result?.shorterHold;
  const canGoOn = result?.state === 'saved' || (result?.state !== 'saving' && known.length > 0);
  return (
    <div class="panel trying">
      {!ready && !result && (input?.type !== 'remote' || device?.state !== 'connecting') && <Health device={device} />}
      {device?.state === 'connecting' && !result && input?.type === 'serial-buttons' && (
        <p class="prompt">Press your switch once more.</p>
      )}
      {!ready && !result && input?.type === 'remote' && device && <Phones input={name} health={device.message} />}
      {ready && !result && driver.sense && (
        <ErrandView errand={{ device: `in:${name}`, only }} live={live} onEnd={taught} />
      )}
      {ready && !result && !driver.sense && !gaze && (
        <Measuring type={input.type} controls={input.controls} onEnd={measured} />
      )}
      {result && <Advice step={result.step} />}
      {shorterHold !== undefined && (
        <div class="banner">
          <p>Games may ask you to hold this as long as your other controls. Is that too long?</p>
          <Button work={() => shortenHolds(shorterHold)}>Keep every hold within {seconds(shorterHold)}</Button>
        </div>
      )}
      {result?.state === 'saving' && <Waiting text="Fitting your controls to the computer…" />}
      {result?.state !== 'saving' && (result || !ready) && (
        <Row>
          {canGoOn && result && (
            <a class="button primary" href={addressOf('start', 'game')}>
              Next: pick a game
            </a>
          )}
          {result && !gaze && <Button onPress={() => setResult(undefined)}>Try again</Button>}
          <Button work={() => abandon(live.status, outline, name).then(() => go('start'))}>
            {result?.state === 'saved' ? 'Add another control' : 'Choose something else'}
          </Button>
          {!ready && (
            <a class="button" href={addressOf('controls', name)}>
              Its settings
            </a>
          )}
        </Row>
      )}
      {(result || !driver?.sense) && <Gauges name={name} live={live} />}
    </div>
  );
}
