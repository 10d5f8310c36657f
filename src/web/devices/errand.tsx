import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Errand, ErrandStep } from '../../service/setup/lessons.js';
import { titled } from '../../text/wording.js';
import { listeners, type Ready, tell } from '../live.js';
import { Button, Row } from '../parts/controls.js';
import { Icon } from '../parts/icon.js';
import { forPage } from '../words/messages.js';

let count = 0;

interface Props {
  readonly errand: Errand;
  readonly live: Ready;
  /** Given the last step, or nothing if it was stopped. */
  onEnd(last?: ErrandStep): void;
}

/** A lesson or a pairing under way: what to do now, with live meters. It is abandoned when this leaves the page. */
export function ErrandView({ errand, live, onEnd }: Props): JSX.Element {
  const [step, setStep] = useState<ErrandStep>();
  const [error, setError] = useState<string>();
  const [tries, setTries] = useState(0);
  useEffect(() => {
    const id = ++count;
    let last: ErrandStep | undefined;
    const listener: Parameters<typeof listeners.add>[0] = (message) => {
      if (message.type !== 'errand' || message.id !== id) return;
      last = message.step ?? last;
      if (message.step) setStep(last);
      else if (message.error) setError(message.error);
      else onEnd(last ?? { say: 'Done.', progress: 1 });
    };
    listeners.add(listener);
    setError(undefined);
    tell({ errand: id, ...errand });
    return () => {
      listeners.delete(listener);
      tell({ errand: id });
    };
  }, [tries]);
  const controls = live.layout.inputs.find(({ name }) => `in:${name}` === errand.device)?.controls ?? [];
  const labelOf = (name: string): string => controls.find((each) => each.name === name)?.label ?? titled(name);
  return (
    <div class="lesson" data-group>
      <p role="status" class={error ? 'failed' : 'prompt'}>
        {forPage(error ?? step?.say ?? 'Starting…')}
      </p>
      {!error && !errand.command && <progress aria-label="The lesson" max="1" value={step?.progress ?? 0} />}
      <div class="senses">
        {step?.dots && (
          <svg class="dots" viewBox="0 0 160 120" role="img" aria-label="Your face, as the camera finds it">
            <path d={step.dots.map(([x, y]) => `M${(x * 160).toFixed(1)} ${(y * 120).toFixed(1)}h.01`).join('')} />
          </svg>
        )}
        <div class="meters">
          {Object.entries(step?.meters ?? {}).map(([name, value]) => (
            <label key={name} class={name === step?.control ? 'now' : undefined}>
              {labelOf(name)}
              <meter value={value} />
            </label>
          ))}
        </div>
      </div>
      <Row>
        {error && (
          <Button look="primary" onPress={() => setTries(tries + 1)}>
            Try again
          </Button>
        )}
        <Button onPress={() => onEnd()}>Stop</Button>
      </Row>
    </div>
  );
}

export function Advice({ step }: { step: ErrandStep }): JSX.Element {
  return (
    <div role="status" class="form">
      <p>{forPage(step.say)}</p>
      {step.advice?.map((line) => (
        <p key={line} class="caution">
          <Icon name="warning" /> {forPage(line)}
        </p>
      ))}
    </div>
  );
}
