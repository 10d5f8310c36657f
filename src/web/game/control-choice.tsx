import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { wayOf } from '../../profile/model.js';
import type { Frame } from '../../service/api/events.js';
import type { Bindable } from '../../service/setup/outline.js';
import { titled } from '../../text/wording.js';
import { useEditing } from '../forms/context.js';
import { frameListeners } from '../live.js';
import { Button, Choice, More, Row } from '../parts/controls.js';
import { holdSteering } from '../steering/pilot.js';

/** An axis must be pushed this far to count as the one that the player means. */
const DELIBERATE = 0.6;
/** The press that chose to listen may itself have come through Inroad, and is reported a frame or two later. */
const OWN_PRESS_MS = 200;
const LISTEN_MS = 20_000;
/** A device with more controls than this is listed only on request. */
const FEW = 12;

/** The button that was pressed, or the way that a stick or an axis was pushed. */
function worked({ pressed, values }: Frame, bindable: readonly Bindable[]): Bindable | undefined {
  const named = (id: string): Bindable | undefined => bindable.find((each) => each.id === id);
  const pushed = Object.entries(values).flatMap(([id, value]) => {
    const [x = 0, y = 0] = Array.isArray(value) ? value : [];
    if (Math.hypot(x, y) < DELIBERATE) return [];
    return (
      named(`${id}.${wayOf(x, y)}`) ?? bindable.find((each) => each.id.startsWith(`${id} ${x > 0 ? '>' : '<'}`)) ?? []
    );
  });
  return pressed.map(named).find(Boolean) ?? pushed[0];
}

/** Waits for the player to work a control. One that still types or clicks meanwhile finds nothing to set off. */
function Listening({ onHear }: { onHear(control?: Bindable): void }): JSX.Element {
  const { bindable } = useEditing().outline;
  const status = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    const since = performance.now();
    const listener = (frame: Frame): void => {
      const found = performance.now() - since > OWN_PRESS_MS && worked(frame, bindable);
      if (found) onHear(found);
    };
    const [letGo, timer] = [holdSteering(), setTimeout(() => onHear(), LISTEN_MS)];
    status.current?.focus();
    frameListeners.add(listener);
    return () => {
      frameListeners.delete(listener);
      clearTimeout(timer);
      letGo();
    };
  }, []);
  return (
    <p
      ref={status}
      role="status"
      class="prompt"
      tabIndex={-1}
      onKeyDown={(event) => event.key === ' ' && event.preventDefault()}
    >
      Press it, push it or say it now.
    </p>
  );
}

interface Props {
  readonly chosen: readonly Bindable[];
  onChoose(controls: readonly Bindable[], done: boolean): void;
}

/** Which control a binding is for, or which ones, for a chord. */
export function ControlChoice({ chosen, onChoose }: Props): JSX.Element {
  const { bindable } = useEditing().outline;
  const [listening, setListening] = useState(false);
  const [joining, setJoining] = useState(chosen.length > 1);

  function choose(control: Bindable | undefined): void {
    setListening(false);
    if (!control) return;
    const others = chosen.filter(({ id }) => id !== control.id);
    onChoose(!joining ? [control] : others.length < chosen.length ? others : [...others, control], !joining);
  }
  if (listening) return <Listening onHear={choose} />;
  const inputs = [...new Set(bindable.map(({ input }) => input))];
  return (
    <div data-group>
      <Row>
        <Button onPress={() => setListening(true)}>I will press it</Button>
        <Button pressed={joining} onPress={() => setJoining(!joining)}>
          Several pressed together
        </Button>
      </Row>
      {inputs.map((input) => {
        const own = bindable.filter((each) => each.input === input && (!joining || each.slot === 'button'));
        const sorted =
          own.length > 60 ? own.toSorted((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true })) : own;
        const options = sorted.map(({ id, label, slot }) => ({
          value: id,
          label: slot === 'axis' ? `${label}, by degrees` : label,
        }));
        const list = (
          <Choice
            key={input}
            legend={titled(input)}
            options={options}
            value={chosen.map(({ id }) => id)}
            onChoose={(id) => choose(own.find((each) => each.id === id))}
          />
        );
        return own.length <= FEW || inputs.length === 1 ? (
          list
        ) : (
          <More key={input} title={`Everything on ${titled(input)}`}>
            {list}
          </More>
        );
      })}
    </div>
  );
}
