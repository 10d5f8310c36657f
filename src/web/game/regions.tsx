import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { canonical } from '../../profile/tree.js';
import { titled } from '../../text/wording.js';
import { fieldsOf, listOf, valueAt, withField } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Save } from '../forms/draft.js';
import { Settings, useDraft } from '../forms/editing.js';
import { only } from '../forms/schema.js';
import type { Live } from '../live.js';
import { Button, Choice, Panel, Row, TextBox } from '../parts/controls.js';
import { freeName } from '../words/devices.js';

type Area = readonly number[];

const STEP = 0.05;
const [WIDE, HIGH] = [320, 180];
const NUDGES: Readonly<Record<string, Area>> = {
  ...{ Left: [-1, 0, 0, 0], Right: [1, 0, 0, 0], Up: [0, -1, 0, 0], Down: [0, 1, 0, 0] },
  ...{ Wider: [0, 0, 1, 0], Narrower: [0, 0, -1, 0], Taller: [0, 0, 0, 1], Shorter: [0, 0, 0, -1] },
};

const within = (value: number, least: number, most: number): number =>
  Number(Math.max(least, Math.min(most, value)).toFixed(2));

function onScreen([x = 0, y = 0, width = 0, height = 0]: Area): Area {
  const [across, down] = [within(width, STEP, 1), within(height, STEP, 1)];
  return [within(x, 0, 1 - across), within(y, 0, 1 - down), across, down];
}

function placeOf({ clientX, clientY, currentTarget }: PointerEvent): Area {
  const { left, top, width, height } = (currentTarget as Element).getBoundingClientRect();
  return [within((clientX - left) / width, 0, 1), within((clientY - top) / height, 0, 1)];
}

function Regions({ point, live }: { point: string; live: Live }): JSX.Element {
  const { outline, schema } = useEditing();
  const path = ['controls', point, 'regions'];
  const saved = valueAt(outline.whole, ...path);
  const [draft, setDraft] = useDraft(saved);
  const [chosen, setChosen] = useState<string>();
  const [name, setName] = useState('');
  const [drag, setDrag] = useState<{ from: Area; area?: Area }>();
  const areas = Object.entries(fieldsOf(draft)).map(([key, value]) => [key, listOf(value).map(Number)] as const);
  const area = areas.find(([key]) => key === chosen)?.[1];
  const gaze = live.values[point];

  function add(where: Area): void {
    const key = freeName(
      canonical(name) || 'area',
      areas.map(([each]) => each),
    );
    setDraft(withField(draft, key, onScreen(where)));
    setChosen(key);
    setName('');
  }
  function stretch(event: PointerEvent): void {
    const [[x = 0, y = 0], [toX = 0, toY = 0]] = [drag?.from ?? [], placeOf(event)];
    if (drag) setDrag({ ...drag, area: [Math.min(x, toX), Math.min(y, toY), Math.abs(toX - x), Math.abs(toY - y)] });
  }
  const box = ([x = 0, y = 0, width = 0, height = 0]: Area) => ({
    x: x * WIDE,
    y: y * HIGH,
    width: width * WIDE,
    height: height * HIGH,
  });
  return (
    <>
      <Panel title="Places to look at">
        <p>
          Drag on the picture of your screen to draw an area, or add one and move it with the buttons. Once it is saved,
          give it a job under Controls.
        </p>
        <div class="columns">
          <svg
            class="screen"
            viewBox={`0 0 ${WIDE} ${HIGH}`}
            role="img"
            aria-label={`Your screen, with ${areas.length} areas`}
            onPointerDown={(event) => {
              event.currentTarget.setPointerCapture(event.pointerId);
              setDrag({ from: placeOf(event) });
            }}
            onPointerMove={stretch}
            onLostPointerCapture={() => {
              if (drag?.area && Math.min(...drag.area.slice(2)) > STEP / 2) add(drag.area);
              setDrag(undefined);
            }}
          >
            {areas.map(([key, each]) => (
              <svg key={key} {...box(each)} class={key === chosen ? 'area on' : 'area'} aria-hidden="true">
                <rect width="100%" height="100%" rx="3" />
                <text x="50%" y="50%">
                  {titled(key)}
                </text>
              </svg>
            ))}
            {drag?.area && <rect class="drawing" {...box(drag.area)} />}
            {Array.isArray(gaze) && <circle cx={gaze[0] * WIDE} cy={gaze[1] * HIGH} r="4" />}
          </svg>
          <div>
            {' '}
            <div data-group class="form">
              <TextBox label="Name for the next area" value={name} empty="area" onChange={setName} />
              <Button icon="add" onPress={() => add([0.4, 0.4, 0.2, 0.2])}>
                Add an area
              </Button>
            </div>
            {areas.length > 0 && (
              <Choice
                legend="Change an area"
                options={areas.map(([key]) => ({ value: key, label: titled(key) }))}
                value={chosen}
                onChoose={setChosen}
              />
            )}
            {area && chosen && (
              <div data-group>
                <Row>
                  {Object.entries(NUDGES).map(([word, by]) => (
                    <Button
                      key={word}
                      again
                      onPress={() =>
                        setDraft(withField(draft, chosen, onScreen(area.map((part, i) => part + (by[i] ?? 0) * STEP))))
                      }
                    >
                      {word}
                    </Button>
                  ))}
                  <Button look="danger" onPress={() => setDraft(withField(draft, chosen, undefined))}>
                    Remove it
                  </Button>
                </Row>
              </div>
            )}
            <Save edits={draft === saved ? [] : [{ path, value: draft }]} label="Save the areas" />
          </div>
        </div>
      </Panel>
      <Panel title="Choosing by keeping still">
        <Settings
          path={['controls', point]}
          schema={only(schema.definitions?.settings, ['dwell', 'grace', 'smooth'])}
          label="Save these"
        />
      </Panel>
    </>
  );
}

export function Gaze({ live }: { live: Live }): JSX.Element {
  const points = useEditing().outline.bindable.filter(({ slot }) => slot === 'point');
  if (points.length === 0) return <p>This is for an eye tracker. Add one under My controls.</p>;
  return (
    <>
      {points.map(({ id }) => (
        <Regions key={id} point={id} live={live} />
      ))}
    </>
  );
}
