import { basename, dirname, join } from 'node:path';
import { nameOf } from '../../fitting/naming.js';
import { importAntiMicroX } from '../../import/antimicrox/index.js';
import { writtenBindings } from '../../profile/bindings.js';
import { originOf } from '../../profile/controls.js';
import { documentOf } from '../../profile/edit.js';
import { explain } from '../../profile/explain.js';
import type { Language, Slot } from '../../profile/language.js';
import type { ControlSpec, Profile } from '../../profile/model.js';
import { parse } from '../../profile/parse.js';
import { type Problem, Problems } from '../../profile/problems.js';
import { readGameFile, readProfile, readProfileText } from '../../profile/read.js';
import { entriesOf, entryOf, type Node, type Plain, plainOf } from '../../profile/tree.js';
import { decodeText, UserError } from '../../text/text.js';

/** A file that someone has shared, once it has been read. */
export interface Shared {
  readonly kind: 'profile' | 'game';
  readonly name: string;
  /** In Inroad's own language. */
  readonly text: string;
  /** Their controls, for each of which the player is asked for a stand-in. */
  readonly theirs: readonly {
    readonly id: string;
    readonly label: string;
    readonly slot: Slot;
    readonly does: string;
  }[];
  /** What could not be carried over. */
  readonly lost: readonly string[];
}

const sectionsOf = (tree: Node | undefined): Record<string, Plain> =>
  Object.fromEntries(entriesOf(tree).map(({ key, value }) => [key.toLowerCase(), plainOf(value)]));

/** A profile as one file that needs no other. One that extends nothing is given as it is, with its comments. */
export function exportProfile(path: string, language: Language): string {
  const { tree, profile } = readProfile(path, language);
  if (!entryOf(tree, 'extends')) return readProfileText(path);
  if (!profile) throw new UserError('It has an error. Mend that first, under Text.');
  const { extends: _, inherit: __, player: ___, name = profile.name, ...rest } = sectionsOf(tree);
  return documentOf({ name, ...rest });
}

function refusal(problems: readonly Problem[]): UserError {
  const error = problems.find(({ severity }) => severity === 'error');
  return new UserError(`That file cannot be used. ${error ? explain(error) : ''}`);
}

/** Reads a stranger's text, which may name a game of the library but no file. */
function readAlone(text: string, folder: string, language: Language): { profile: Profile; tree: Node | undefined } {
  const path = join(folder, 'shared.yaml');
  const { profile, problems, tree } = readProfile(path, language, (file) => {
    if (file === path) return text;
    if (language.games?.includes(dirname(file))) return readProfileText(file);
    throw new UserError('Ask whoever made it to use Export on their dashboard, which puts it all in one file.');
  });
  if (!profile) throw refusal(problems);
  return { profile, tree };
}

/** A stick's direction goes with its stick, and a region with its point. A threshold is a button of its own. */
const asked = (control: ControlSpec): ControlSpec =>
  control.derived?.kind === 'threshold' ? control : originOf(control);

export function readShared(file: string, bytes: Uint8Array, folder: string, language: Language): Shared {
  const given = decodeText(Buffer.from(bytes));
  const { yaml: text, lost } = /^\s*</.test(given)
    ? importAntiMicroX(basename(file), given)
    : { yaml: given, lost: [] };
  const top = parse({ path: file, text }, new Problems());
  if (entryOf(top, 'actions')) {
    const { game, problems } = readGameFile(file, language, () => text);
    if (!game) throw refusal(problems);
    return { kind: 'game', name: game.name, text, theirs: [], lost };
  }
  const { profile } = readAlone(text, folder, language);
  const theirs = new Map<ControlSpec, string>();
  for (const { controls, action } of profile.layers.flatMap(({ bindings }) => bindings))
    for (const control of controls.map(asked)) if (!theirs.has(control)) theirs.set(control, action.label);
  return {
    kind: 'profile',
    name: profile.name || basename(file).replace(/\..*/, ''),
    text,
    theirs: [...theirs].map(([control, does]) => ({
      id: control.id,
      label: nameOf(control),
      slot: control.kind === 'pulse' ? 'button' : control.kind,
      does,
    })),
    lost,
  };
}

/** Their profile on the player's own controls. A binding whose control has no stand-in is left out. */
export function withStandIns(
  text: string,
  standIns: Readonly<Record<string, string>>,
  mine: string,
  language: Language,
): string {
  const { profile, tree } = readAlone(text, dirname(mine), language);
  const rename = (control: ControlSpec): string | undefined => {
    const { id } = asked(control);
    return Object.hasOwn(standIns, id) ? standIns[id] + control.id.slice(id.length) : undefined;
  };
  const written = writtenBindings(tree);
  const layers = profile.layers.map(({ name, bindings }): [string, object] => {
    const renamed = bindings.flatMap(({ controls, place }) => {
      const names = controls.map(rename);
      return names.includes(undefined) ? [] : [[names.join(' + '), plainOf(written.get(place)?.value)]];
    });
    return [name, Object.fromEntries(renamed)];
  });
  // Tremor and reach are the player's own, but a point's regions are part of the design.
  const regions = [...profile.inputs.values()].flatMap(({ controls }) =>
    [...controls.values()].flatMap((control) => {
      const settings = entryOf(entryOf(tree, 'controls')?.value, control.id)?.value;
      const name = control.kind === 'point' && !control.derived && rename(control);
      return name && settings ? [[name, plainOf(settings)]] : [];
    }),
  );
  const { name, match, game, timing, overlay, outputs, send_to, scans, feedback } = sectionsOf(tree);
  const isTheirs = (text: unknown): boolean => profile.inputs.has(String(text).split('.')[0] ?? '');
  const lights = Object.entries(Object(feedback)).filter((pair) => !pair.some(isTheirs));
  const orNone = (pairs: unknown[][]): object | undefined => (pairs.length > 0 ? Object.fromEntries(pairs) : undefined);
  return documentOf({
    ...{ name, extends: basename(mine), inherit: 'devices', match, game, timing, overlay, outputs, send_to },
    ...{
      controls: orNone(regions),
      bindings: layers[0]?.[1],
      layers: orNone(layers.slice(1)),
      scans,
      feedback: orNone(lights),
    },
  });
}
