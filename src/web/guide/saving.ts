import type { Document } from '../../library/editor.js';
import type { Edit } from '../../profile/edit.js';
import type { Outline } from '../../service/setup/outline.js';
import type { Status } from '../../service/status-shape.js';
import { call, profilePath } from '../api.js';
import { refresh } from '../asking.js';
import { type Fields, fieldsOf, fitGame, listOf, refitGames, same, valueAt } from '../changes.js';
import { removal } from '../devices/removal.js';
import { keepsByItself } from '../parts/dock.js';
import { freeName } from '../words/devices.js';

const NAME = 'My controls';
const SKELETON = `# Your devices, and what you can do with them. Every fitted game is built on this.
name: ${NAME}
`;
const DESKTOP = 'desktop';

/** The device that the guide has added and that has not been tried yet. */
let untried: string | undefined;

/** Whether the guide has yet to finish for the first time. Until then, no change can lock the player out. */
const isBeginning = (status: Status, { own, layers }: Outline): boolean =>
  status.fresh ||
  (status.default === status.mine &&
    valueAt(own, 'name') === NAME &&
    Object.values(layers).flat().length === 0 &&
    status.profiles.every(({ game }) => game === null));

async function change(status: Status, outline: Outline, work: () => Promise<unknown>): Promise<void> {
  const beginning = isBeginning(status, outline) || keepsByItself.value;
  keepsByItself.set(beginning);
  await work();
  if (beginning) await call('/api/trial', { keep: true });
  refresh();
}

/**
 * Makes a device the player's own, and gives its name. `controls` are those that they are already known to work.
 * At the beginning it replaces whatever was there: the starter, or a first choice that came to nothing.
 */
export async function adopt(
  status: Status,
  stem: string,
  device: Fields,
  controls: readonly string[] = [],
): Promise<string> {
  const outline = await call<Outline>(profilePath(status.mine, '/outline'));
  const inputs = Object.entries(fieldsOf(valueAt(outline.whole, 'inputs')));
  const isSame = ([, other]: (typeof inputs)[number]): boolean =>
    same(other, device) ||
    (valueAt(other, 'type') === device.type &&
      (device.type === 'gamepad' || (device.port !== undefined && valueAt(other, 'port') === device.port)));
  const known = inputs.find(isSame)?.[0];
  if (known !== undefined) return known;
  const afresh = isBeginning(status, outline);
  const name = afresh
    ? stem
    : freeName(
        stem,
        inputs.map(([each]) => each),
      );
  const able = [
    ...(afresh ? [] : listOf(valueAt(outline.whole, 'player', 'controls'))),
    ...controls.map((control) => `${name}.${control}`),
  ];
  const edits: Edit[] = [
    { path: ['inputs', name], value: device },
    ...(controls.length > 0 ? [{ path: ['player', 'controls'], value: able }] : []),
  ];
  const path = profilePath(status.mine);
  await change(status, outline, async () => {
    if (!afresh) return call(`${path}/edit`, { edits });
    const { revision } = await call<Document>(path);
    return call(path, { text: SKELETON, revision, edits }, 'PUT');
  });
  untried = afresh ? undefined : name;
  return name;
}

/** Takes out a device that the guide has added, and that the player has thought better of. */
export async function abandon(status: Status, outline: Outline, name: string): Promise<void> {
  if (untried !== name) return;
  untried = undefined;
  await change(status, outline, () =>
    call(profilePath(status.mine, '/edit'), { edits: removal(outline, 'input', name) }),
  );
}

/** Saves what has been learnt of the player, and fits their games to it. Gives a sentence on any that were left. */
export async function learn(status: Status, outline: Outline, edits: readonly Edit[]): Promise<string> {
  const beginning = isBeginning(status, outline);
  untried = undefined;
  if (edits.length > 0) await change(status, outline, () => call(profilePath(status.mine, '/edit'), { edits }));
  if (!beginning || edits.length === 0) return edits.length > 0 ? refitGames() : '';
  // Between games their controls must still work the computer.
  await fitGame(DESKTOP);
  await call('/api/use', { profile: DESKTOP, default: true });
  return '';
}
