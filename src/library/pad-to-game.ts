import { basename, dirname, join } from 'node:path';
import type { Program } from '../platform/desktop.js';
import { inline } from '../profile/edit.js';
import { type Binding, flatten, type Profile } from '../profile/model.js';
import { unpack } from '../profile/pack.js';
import { UserError } from '../text/text.js';
import type { Entry } from './desk.js';
import { bestMatch } from './matching.js';
import type { Parts } from './running.js';

const ACTION = 'router.game_reads_pad';
/** What stays on the pad. Each is a long hold, so that the game's own use of that button does not set it off. */
const KEPT = new Map([
  [ACTION, '3s'],
  ['router.pause', '1s'],
]);
const ENDING = ' (own pad)';
/** In front when no program is, and while the tray is being used. */
const DESKTOP = /^(explorer\.exe|shellexperiencehost\.exe|plasmashell|gnome-shell|xfdesktop|xfce4-panel)$/i;

/** The text of a profile that is `parent` with its gamepads' bindings taken off, but for the ways back. */
function profileWithoutPad(parent: Profile, parentFile: string, process: string): string {
  const pads = [...parent.inputs.values()].filter(({ driver }) => driver.type === 'gamepad');
  if (pads.length === 0) throw new UserError('Your usual profile uses no gamepad, so games get its presses only once.');
  if (pads.some(({ forward, options }) => forward || options.exclusive))
    throw new UserError(
      'Your usual profile hides the pad or passes it on, so it needs a profile of its own for this game.',
    );

  const usesPad = ({ controls }: Binding): boolean =>
    controls.some(({ input }) => pads.some(({ name }) => name === input));
  function replacement({ action }: Binding): unknown {
    const kept = [...KEPT].find(([word]) => flatten(action).some(({ fields }) => fields === word));
    return kept ? { hold: kept[0], after: kept[1] } : 'none';
  }
  const sections = parent.layers.map(({ name, bindings }) => ({
    name,
    entries: new Map(
      bindings.filter(usesPad).map((each) => [each.controls.map(({ id }) => id).join(' + '), replacement(each)]),
    ),
  }));
  const [base, ...layers] = sections;
  if (base && ![...base.entries.values()].some((value) => inline(value).includes(ACTION))) {
    const free = ['start', 'back']
      .map((button) => `${pads[0]?.name}.${button}`)
      .find((id) => (base.entries.get(id) ?? 'none') === 'none');
    if (free) base.entries.set(free, { hold: ACTION, after: KEPT.get(ACTION) });
  }
  const lines = (entries: Map<string, unknown> | undefined, indent: string): string[] =>
    [...(entries ?? [])].map(([control, value]) => `${indent}${inline(control)}: ${inline(value)}`);
  const inLayers = layers.flatMap(({ name, entries }) =>
    entries.size > 0 ? [`  ${inline(name)}:`, ...lines(entries, '    ')] : [],
  );
  return [
    '# This game reads the pad itself, so Inroad sends no keys for it. Delete this file to change that back.',
    `extends: ${inline(parentFile)}`,
    `match: ${inline({ process })}`,
    '',
    'bindings:',
    ...lines(base?.entries, '  '),
    ...(inLayers.length > 0 ? ['', 'layers:', ...inLayers] : []),
    '',
  ].join('\n');
}

/** Lets the player say that a game reads the pad itself, and so must not get keys for it as well. */
export class PadToGame {
  /** The last program that was alone in front, other than the desktop. */
  lastInFront: string | undefined;

  constructor(private readonly parts: Parts) {}

  noteFront(programs: readonly Program[]): void {
    this.lastInFront = this.#gameAmong(programs) ?? this.lastInFront;
  }

  isOn(process: string): boolean {
    return this.#profileFor(process)?.id.endsWith(ENDING) === true;
  }

  /** Says so, or takes it back, for the game in front. Rejects with a UserError. */
  async toggleInFront(): Promise<string> {
    const game = this.#gameAmong(this.parts.chooser.programs);
    if (game) return `${await this.set(game, !this.isOn(game))} Do the same again to change back.`;
    throw new UserError(
      'Inroad sees no game in front. On the dashboard, open it under My games, and look in its Settings.',
    );
  }

  /** Writes or removes that game's profile, and gives what to tell the player. Rejects with a UserError. */
  set(process: string, on: boolean): Promise<string> {
    const { library, clerk, chooser } = this.parts;
    const game = process
      .replace(/\.exe$/i, '')
      .replace(/[^\p{L}\p{N}_-]+/gu, ' ')
      .trim()
      .slice(0, 50)
      .trim();
    return library.turns.take(async () => {
      await library.catchUp();
      const [present, parent] = [this.#profileFor(process), library.get(chooser.fallback)];
      if (present && !this.isOn(process))
        throw new UserError(`${game} has a profile of its own, ${present.id}. Change what the pad does there.`);
      if (present && !on) await clerk.ask('remove', present.path);
      else if (!present && on) {
        const id = `${game}${ENDING}`;
        if (game === '' || process.includes('*'))
          throw new UserError('That is not the name of a program. Choose the game.');
        if (library.ids.some((each) => each.toLowerCase() === id.toLowerCase()))
          throw new UserError(
            `There is already a profile called ${id}. Mend it, or delete it from the profile folder.`,
          );
        if (!parent?.profile) throw new UserError('Choose a default profile first, under My games on the dashboard.');
        const text = profileWithoutPad(unpack(parent.profile, clerk.language.drivers), basename(parent.path), process);
        await clerk.ask('create', join(dirname(parent.path), `${id}.yaml`), text);
      }
      await library.catchUp();
      const pinned = chooser.pinned ? ' First choose “Follow the game”, since a profile is pinned.' : '';
      return on
        ? `${game} now gets the pad as it is, with no keys.${pinned}`
        : `The pad is a keyboard and mouse in ${game} again.`;
    });
  }

  #gameAmong(programs: readonly Program[]): string | undefined {
    const [only, ...others] = programs;
    return only?.process && others.length === 0 && !DESKTOP.test(only.process) ? only.process : undefined;
  }

  #profileFor(process: string): Entry | undefined {
    const { library, chooser } = this.parts;
    const program = chooser.programs.find((each) => each.process === process) ?? { process, title: '' };
    const games = library.all().filter(({ id }) => id !== chooser.fallback);
    return bestMatch(games, [program]);
  }
}
