import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Proof } from '../../service/doctor/proof.js';
import { call, download } from '../api.js';
import { Button, Panel, Row } from '../parts/controls.js';
import { Heading } from '../parts/heading.js';
import { Icon } from '../parts/icon.js';
import { forPage } from '../words/messages.js';

const RESULTS = { pass: ['tick', 'Works'], fail: ['cross', 'Failed'], 'not tried': ['less', 'Not tried'] } as const;

function Test(): JSX.Element {
  const [proofs, setProofs] = useState<readonly Proof[]>([]);

  async function test(): Promise<string> {
    setProofs([]);
    const { findings } = await call<{ findings: Proof[] }>('/api/doctor', {});
    setProofs(findings);
    const failures = findings.filter(({ result }) => result === 'fail').length;
    return failures === 0 ? 'Nothing failed.' : `${failures} of ${findings.length} failed. Each says what to do.`;
  }

  return (
    <Panel title="Is something not working?">
      <p>
        Inroad presses a key that does nothing, nudges the pointer and tries a gamepad of its own. Then it puts
        everything back. Keep the pointer still meanwhile.
      </p>
      <Row>
        <Button look="primary" work={test}>
          Test this computer
        </Button>
      </Row>
      {proofs.map(({ subject, result, message, fix = '' }) => (
        <p key={subject}>
          <strong>
            <Icon name={RESULTS[result][0]} /> {subject}: {RESULTS[result][1]}.
          </strong>{' '}
          {forPage(`${message} ${fix}`)}
        </p>
      ))}
    </Panel>
  );
}

async function saveReport(): Promise<string> {
  const { text } = await call<{ text: string }>('/api/report', {});
  download('inroad-report.txt', text);
  // The report opens with what it holds.
  return `It is with your downloads, as inroad-report.txt. ${text.split('\n')[2]}`;
}

export function Help(): JSX.Element {
  return (
    <>
      <Heading title="Help" />
      <div class="columns">
        <div>
          <Test />
          <Panel title="Ask someone">
            <p>Save one file to send to whoever is helping you. Inroad itself sends nothing anywhere.</p>
            <Row>
              <Button work={saveReport}>Save a report</Button>
            </Row>
          </Panel>
        </div>
        <div>
          <Panel title="Working these pages">
            <p>
              While this window is in front, your own controls move a yellow frame here, and do nothing else. The bar at
              the bottom says how.
            </p>
            <p>
              “Leave this page” gives them back to the computer. To make the frame slower or faster, change your pace
              under My controls.
            </p>
          </Panel>
          <Panel title="Beside a game">
            <p>A small window can show your lists and layers, for a game that the overlay cannot appear above.</p>
            <Row>
              <Button onPress={() => open('#compact', 'inroad-compact', 'popup,width=380,height=420')}>
                Open a small window
              </Button>
            </Row>
          </Panel>
        </div>
      </div>
    </>
  );
}
