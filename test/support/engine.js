import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { camera } from '../../plugins/camera/index.ts';
import { microphone } from '../../plugins/microphone/index.ts';
import * as builtIn from '../../src/drivers/built-in.ts';
import { languageWith } from '../../src/engine/language.ts';
import { simulate } from '../../src/engine/simulate.ts';
import { readTimeline } from '../../src/engine/timeline.ts';
import { pack, unpack } from '../../src/profile/pack.ts';
import { formatProblems, Problems } from '../../src/profile/problems.ts';
import { readProfile } from '../../src/profile/read.ts';
import { UserError } from '../../src/text/text.ts';
import { root } from './machine.js';

export const language = languageWith(
  [...Object.values(builtIn), camera, microphone],
  [join(root, 'profiles', 'games')],
);

/** Reads `profile.yaml` from text. Other files come from `files`, or else from the shipped profiles. */
export function read(profile, files = {}, name = 'profile.yaml') {
  const all = { 'profile.yaml': profile, ...files };
  return readProfile(name, language, (path) => {
    const shipped = path.startsWith(root) ? path : join(root, 'profiles', basename(path));
    if (!(path in all) && !existsSync(shipped)) throw new UserError(`There is no file ${path}.`);
    return all[path] ?? readFileSync(shipped, 'utf8');
  });
}

export function load(profile, files) {
  const reading = read(profile, files);
  if (!reading.profile) throw new Error(`${formatProblems(reading.problems)}\n${profile}`);
  // As the service gets it from the clerk.
  return unpack(pack(reading.profile), language.drivers);
}

/** The whole trace of a timeline, comments included. */
export function trace(profile, timeline, { files, scheduler } = {}) {
  const first = load(profile, files);
  const problems = new Problems();
  const cues = [
    ...readTimeline(
      { path: 'timeline', lines: timeline.split('\n') },
      first,
      (name) => read(profile, files, name).profile,
      problems,
    ),
  ];
  if (problems.errorCount > 0) throw new Error(formatProblems(problems.all));
  const lines = [];
  simulate(first, cues, (line) => lines.push(line), scheduler);
  return lines;
}

export const play = (...args) => trace(...args).filter((line) => !line.startsWith('#'));
