// Run as a bundle in a process of its own. Prints the microseconds for an event, one figure for each batch.
import { Subject } from 'rxjs';
import { virtual } from '../../src/drivers/inputs/virtual.ts';
import { languageWith } from '../../src/engine/language.ts';
import { route } from '../../src/engine/route.ts';
import { readProfile } from '../../src/profile/read.ts';
import { VirtualScheduler } from '../../src/signals/scheduler.ts';

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const KEYS = [...'abcdefghijklmnopqrstuvwxy'];
const BATCH = 5000;

/** Spreads the bindings over the base and the layers, two of which are held. */
function engine(bindings, layerCount, kind) {
  const each = Math.ceil(bindings / (layerCount + 1));
  const layer = (l) =>
    Object.fromEntries(range(each, (b) => [`v.b${(b + l * 7) % (each + 10)}`, KEYS[(b + l) % KEYS.length]]));
  const text = JSON.stringify({
    inputs: {
      v: {
        type: 'virtual',
        buttons: [...range(each + 10, (b) => `b${b}`), ...range(layerCount, (l) => `l${l}`)],
        axes: ['x', 'y'],
        sticks: { s: ['x', 'y'] },
      },
    },
    controls: { 'v.*': { debounce: '5ms', deadzone: 0.1 } },
    bindings: {
      ...layer(0),
      'v.s': 'gamepad.left_stick',
      ...Object.fromEntries(range(layerCount, (l) => [`v.l${l}`, `layer.l${l}`])),
    },
    layers: Object.fromEntries(range(layerCount, (l) => [`l${l}`, layer(l + 1)])),
  });
  const [scheduler, messages] = [new VirtualScheduler(), new Subject()];
  let sent = 0;
  messages.pipe(route({ scheduler })).subscribe(() => sent++);
  messages.next({ kind: 'profile', profile: readProfile('p.yaml', languageWith([virtual]), () => text).profile });
  messages.next({ kind: 'connection', input: 'v', connected: true });
  const message = (event) => ({ kind: 'input', input: 'v', event });
  for (const control of ['l0', 'l2']) messages.next(message({ kind: 'button', control, down: true }));
  const events = range(40, (i) =>
    message(
      kind === 'stick'
        ? { kind: 'axes', values: { x: Math.cos(i / 6) * 0.8, y: Math.sin(i / 6) * 0.8 } }
        : { kind: 'button', control: `b${i >> 1}`, down: i % 2 === 0 },
    ),
  );
  return () => {
    const [start, before] = [performance.now(), sent];
    for (let i = 0; i < BATCH; i++) {
      scheduler.advance(10);
      messages.next(events[i % events.length]);
    }
    if (sent - before !== BATCH) throw new Error(`Only ${sent - before} of ${BATCH} events were routed`);
    return ((performance.now() - start) * 1000) / BATCH;
  };
}

const engines = { small: engine(100, 3, 'button'), large: engine(1000, 30, 'button'), stick: engine(100, 3, 'stick') };
const rounds = range(220, () => Object.values(engines).map((batch) => batch())).slice(20);
console.log(
  JSON.stringify(Object.fromEntries(Object.keys(engines).map((name, i) => [name, rounds.map((round) => round[i])]))),
);
