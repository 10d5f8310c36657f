import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Edit } from '../../profile/edit.js';
import type { Plain } from '../../profile/tree.js';
import type { DriverLayout } from '../../service/describe.js';
import type { ErrandStep } from '../../service/setup/lessons.js';
import { titled } from '../../text/wording.js';
import { useAnswer } from '../asking.js';
import { type Fields, fieldsOf, listOf, valueAt } from '../changes.js';
import { Advice, ErrandView } from '../devices/errand.js';
import { Phones } from '../devices/phones.js';
import { Gauges, Health } from '../devices/state.js';
import { useEditing } from '../forms/context.js';
import { millisecondsIn } from '../forms/steps.js';
import type { Ready } from '../live.js';
import { messageOf } from '../news.js';
import { Button, Row, Waiting } from '../parts/controls.js';
import { addressOf, go } from '../places.js';
import { type Measured, Measuring } from './measuring.js';
import { abandon, learn } from './saving.js';

/** A quick tapper still needs this long to see a highlight and answer it. */
const LEAST_PACE_MS = 500;

/** With this many controls, little is scanned. */
const FEW = 4;

/** A measure of the player, unless it would ask more of them than `known` does. */
function gentler(edit: Edit, known: Fields): Edit {
  const [section, name = ''] = edit.path;
  const [now, before] = [edit.value as Plain, known[name]].map(millisecondsIn);
  if (section !== 'player' || before === undefined) return edit;
  const asksMore = name === 'longest' ? (now ?? Number.POSITIVE_INFINITY) > before : (now ?? 0) < before;
  return asksMore ? { ...edit, value: known[name] } : edit;
}

export function Try({ live, name }: { live: Ready; name: string }): JSX.Element {
  const { outline } = useEditing();
  const { value: drivers } = useAnswer<readonly DriverLayout[]>('/api/drivers');
  const [result, setResult] = useState<{ step: ErrandStep; state: 'saving' | 'saved' | 'failed' }>();
  const input = live.layout.inputs.find((each) => each.name === name);
  const device = live.status.devices.find((each) => each.name === name && each.role === 'input');
  const driver = drivers?.find(({ type, role }) => role === 'input' && type === input?.type);
  const ready = device?.state === 'connected' && input !== undefined && driver !== undefined;
  const known = listOf(valueAt(outline.whole, 'player', 'controls')).map(String);
  const others = known.filter((id) => !id.startsWith(`${name}.`));
  const labelsOf = (ids: readonly string[]): string =>
    ids.map((id) => outline.bindable.find((each) => each.id === id)?.label ?? titled(id)).join(', ');

  async function keep(step: ErrandStep, edits: readonly Edit[]): Promise<void> {
    setResult({ step, state: 'saving' });
    try {
      const left = await learn(live.status, outline, edits);
      setResult({ step: { ...step, say: step.say + left }, state: 'saved' });
    } catch (error) {
      setResult({ step: { ...step, advice: [...(step.advice ?? []), messageOf(error)] }, state: 'failed' });
    }
  }
  const giveUp = (say: string): void => setResult({ step: { say, progress: 1 }, state: 'failed' });

  function measured({ worked: able, edits, proposals }: Measured): void {
    if (able.length === 0) return giveUp('Nothing was pressed.');
    const least: Fields = able.length < FEW ? { pace: `${LEAST_PACE_MS}ms` } : {};
    const paced = edits.flatMap((edit) =>
      edit.path[1] === 'controls'
        ? []
        : gentler(edit, { ...least, ...(others.length > 0 && fieldsOf(valueAt(outline.whole, 'player'))) }),
    );
    const told = proposals.find(({ control }) => control === 'player')?.measured;
    const say = `You can work: ${labelsOf(able)}.${told ? ` ${titled(told)}.` : ''}`;
    void keep({ say, progress: 1 }, [
      ...paced,
      { path: ['player', 'controls'], value: [...new Set([...others, ...able])] },
    ]);
  }
  function taught(step: ErrandStep | undefined): void {
    if (step?.edits?.length) void keep(step, step.edits);
    else if (step) setResult({ step, state: 'failed' });
    else giveUp('Nothing was learnt.');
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

  const canGoOn = result?.state === 'saved' || (result?.state !== 'saving' && known.length > 0);
  return (
    <div class="panel trying">
      {!ready && !result && (input?.type !== 'remote' || device?.state !== 'connecting') && <Health device={device} />}
      {device?.state === 'connecting' && !result && input?.type === 'serial-buttons' && (
        <p class="prompt">Press your switch once more.</p>
      )}
      {!ready && !result && input?.type === 'remote' && device && <Phones input={name} health={device.message} />}
      {ready && !result && driver.sense && <ErrandView errand={{ device: `in:${name}` }} live={live} onEnd={taught} />}
      {ready && !result && !driver.sense && !gaze && <Measuring controls={input.controls} onEnd={measured} />}
      {result && <Advice step={result.step} />}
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
