import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { canonical } from '../../profile/tree.js';
import { fieldsOf, save, valueAt } from '../changes.js';
import { useEditing } from '../forms/context.js';
import { Button, More, Row, TextBox } from '../parts/controls.js';
import { Layer } from './bindings.js';
import { Scan } from './scans.js';

/** Everything that a profile binds: always, in lists and in layers. */
export function Jobs(): JSX.Element {
  const { id, outline } = useEditing();
  const [name, setName] = useState('');
  const scans = Object.keys(fieldsOf(valueAt(outline.whole, 'scans')));

  async function add(section: string, value: object, advice: string): Promise<unknown> {
    const key = canonical(name);
    if (key === '') throw new Error('Give it a name first.');
    if (valueAt(outline.whole, section, key) !== undefined)
      throw new Error('There is already one of that name. Choose another.');
    const told = await save(id, [{ path: [section, key], value }], advice);
    setName('');
    return told;
  }
  return (
    <>
      <Layer name="" />
      {scans.map((each) => (
        <Scan key={each} name={each} />
      ))}
      {Object.keys(outline.layers).map((each) => each && <Layer key={each} name={each} />)}
      <div class="panel">
        <More title="Add a layer or a list">
          <p>
            A layer gives your controls other jobs while it is on. A list lets one or two switches choose from many
            things.
          </p>
          <TextBox label="Its name" value={name} onChange={setName} />
          <Row>
            <Button
              work={() =>
                add('layers', {}, 'The layer is there. Give a control the job of turning it on: it is under Inroad.')
              }
            >
              Add a layer
            </Button>
            <Button
              work={() =>
                add(
                  'scans',
                  { every: '1s', items: ['none'] },
                  'The list is there. Give a control the job of choosing in it: it is under Inroad.',
                )
              }
            >
              Add a list
            </Button>
          </Row>
        </More>
      </div>
    </>
  );
}
