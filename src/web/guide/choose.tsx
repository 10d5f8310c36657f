import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Status } from '../../service/status-shape.js';
import { call } from '../api.js';
import type { Fields } from '../changes.js';
import { AddDevice } from '../devices/add.js';
import { Sheet } from '../forms/draft.js';
import { EditingOf } from '../forms/editing.js';
import type { Ready } from '../live.js';
import { attempt } from '../news.js';
import { Button, Row, Tile } from '../parts/controls.js';
import { type IconName, Picture } from '../parts/icon.js';
import { go } from '../places.js';
import { scheme } from '../steering/attend.js';
import { useStore } from '../store.js';
import { kindOf } from '../words/devices.js';
import { TAKEN, type Take, useLookout } from './lookout.js';
import { adopt } from './saving.js';

/** Enough to walk, turn and act in most games, with one that opens all the rest. */
const WORDS = ['go', 'left', 'right', 'fire', 'use', 'stop', 'more'];
const TRACKERS = ['gazepoint', 'eyetribe', 'tobii'];

const CHOICES: readonly (readonly [IconName, string, string])[] = [
  ['switch', 'A switch', 'One big button, or a few. Sip and puff too'],
  ['pad', 'A gamepad', 'All of it, or any part that you can reach'],
  ['mouse', 'A mouse or trackball', 'With one button or more'],
  ['face', 'My face', 'Through a webcam: turn, smile, open your mouth'],
  ['voice', 'My voice', 'Words in any language, or just sounds'],
  ['eye', 'My eyes', 'With an eye tracker'],
  ['phone', 'A phone', 'Its screen becomes buttons and a touchpad'],
  ['plug', 'Something else', 'Joysticks, boards and communication aids'],
];

const EYES = CHOICES.findIndex(([icon]) => icon === 'eye');

export function Choose({ live: { status } }: { live: Ready }): JSX.Element {
  const [chosen, setChosen] = useState<IconName>();
  // Someone whose controls already work this page is pressing them to get about.
  const isSteered = useStore(scheme) !== null && !status.fresh;
  const close = (): void => setChosen(undefined);

  const take: Take = async (device, controls, allowed) => {
    await call('/api/listen', { stop: true });
    const name = await adopt(status, kindOf(String(device.type), 'input').stem, device, controls);
    // Only this device's own wish has been put to the player. Any other is left for its banner.
    const { wishes } = await call<Status>('/api/status');
    if (allowed && wishes.length === 1 && status.wishes.length === 0) await call('/api/allow', { wishes });
    go('start', 'try', name);
  };
  const listening = chosen === 'switch' || (!chosen && !isSteered);
  const tiles = useRef<HTMLDivElement>(null);
  const tracker = useLookout(listening, take, () => tiles.current?.querySelectorAll('button')[EYES] ?? null);

  function choose(icon: IconName): void {
    if (icon === 'pad') void attempt(() => take({ type: 'gamepad' }));
    else if (icon === 'mouse') void attempt(() => take({ type: 'mouse', ...TAKEN }));
    else if (icon === 'eye' && tracker) void attempt(() => take({ type: tracker }));
    else setChosen(icon);
  }
  const back = <Button onPress={close}>Back</Button>;
  const byHand = (name: string, device: Fields): Promise<void> =>
    adopt(status, name, device).then((own) => go('start', 'try', own));
  if (chosen === 'eye' || chosen === 'plug')
    return (
      <EditingOf id={status.mine}>
        <AddDevice side="input" types={chosen === 'eye' ? TRACKERS : undefined} adopt={byHand} onClose={close} />
      </EditingOf>
    );
  if (chosen === 'switch')
    return (
      <Sheet title="Plug your switch in, and press it twice" onClose={close}>
        <p>
          Inroad is watching USB switch boxes, Arduino boards, gamepads and adaptive controllers, and switches that type
          a key. A board may take a few seconds to start.
        </p>
        <Row>
          {back}
          <Button onPress={() => setChosen('plug')}>It is not found</Button>
        </Row>
      </Sheet>
    );
  if (chosen === 'face' || chosen === 'voice' || chosen === 'phone') {
    const allowed = (device: Fields) => () => take(device, [], true);
    return (
      <Sheet
        title={
          {
            face: 'May Inroad use your camera?',
            voice: 'May Inroad use your microphone?',
            phone: 'May your phone reach this computer?',
          }[chosen]
        }
        onClose={close}
      >
        <p>
          {chosen === 'phone'
            ? 'Only a phone that you pair can connect, over your own network.'
            : 'All the work is done on this computer. No picture or sound is kept or sent anywhere, and Inroad’s icon shows a red light while it is on.'}
        </p>
        <Row>
          {chosen === 'face' && (
            <Button look="primary" work={allowed({ type: 'camera' })}>
              Yes, use my camera
            </Button>
          )}
          {chosen === 'voice' && (
            <Button look="primary" work={allowed({ type: 'microphone', words: WORDS })}>
              Yes, for words
            </Button>
          )}
          {chosen === 'voice' && (
            <Button look="primary" work={allowed({ type: 'microphone' })}>
              Yes, for a pop, a hiss and a hum
            </Button>
          )}
          {chosen === 'phone' && (
            <Button look="primary" work={allowed({ type: 'remote', network: true })}>
              Yes, let it connect
            </Button>
          )}
          {back}
        </Row>
      </Sheet>
    );
  }
  return (
    <>
      {listening && (
        <p class="prompt">
          Choose one, or just press your switch or button twice.{tracker && ' Or keep looking at “My eyes”.'}
        </p>
      )}
      <div class="tiles large" ref={tiles}>
        {CHOICES.map(([icon, title, hint]) => (
          <Tile key={icon} picture={<Picture name={icon} />} title={title} hint={hint} onPress={() => choose(icon)} />
        ))}
      </div>
    </>
  );
}
