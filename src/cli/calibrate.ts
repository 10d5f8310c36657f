import { setTimeout as sleep } from 'node:timers/promises';
import { type Calibration, calibrate, type Observation, PLAYER } from '../fitting/calibration/measure.js';
import { playerAfterLesson } from '../fitting/calibration/senses.js';
import { saveProfile } from '../library/saving.js';
import { homeFolder } from '../platform/home.js';
import { applyEdits, type Edit, inline } from '../profile/edit.js';
import type { Language } from '../profile/language.js';
import type { InputSpec, Profile } from '../profile/model.js';
import { formatProblems } from '../profile/problems.js';
import { readProfile, readProfileText } from '../profile/read.js';
import { canonical } from '../profile/tree.js';
import { observe } from '../service/observe.js';
import { suggest } from '../text/nearest.js';
import { UserError } from '../text/text.js';
import { runDeviceCommand } from './device.js';
import { commandsOf } from './support/commands.js';
import { confirm, say } from './support/console.js';
import { teach } from './support/lessons.js';
import { listenTo } from './support/listen.js';
import { profilePath } from './support/paths.js';
import { loadLanguage, requireProfile } from './support/profiles.js';
import { requireTimeline } from './support/timelines.js';

interface Options {
  readonly from?: string;
  /** Seconds. */
  readonly rest: number;
  readonly move: number;
  readonly yes?: boolean;
  /** For a camera or a microphone. */
  readonly only?: readonly string[];
  readonly more?: boolean;
}

const RECORDING_LIMIT_BYTES = 64 * 2 ** 20;
/** Time to read the instruction and settle, for each second of rest. */
const SETTLE_MS = 600;
/** How long the first device waits for others that are starting. An Arduino takes three seconds. */
const STARTING_MS = 10_000;

const measurable = ({ driver, controls }: InputSpec): boolean =>
  driver.type !== 'virtual' &&
  !driver.sense &&
  [...controls.values()].some(({ kind, derived }) => !derived && (kind === 'axis' || kind === 'button'));

async function watchPlayer(profile: Profile, { rest, move }: Options): Promise<Calibration> {
  const router = listenTo(profile);
  const anyIs = (state: string): boolean =>
    [...router.devices.open.values()].some(({ port }) => port.health.state === state);
  while (!anyIs('connected')) await sleep(50);
  for (let waited = 0; waited < STARTING_MS && anyIs('connecting'); waited += 50) await sleep(50);
  say(`Rest as you would between moves, touching your controls as usual. This takes ${rest} seconds.`);
  await sleep(rest * SETTLE_MS);
  const observed = observe(router, (rest + move) * 1000);
  await sleep(rest * 1000);
  say(
    `Now move: go as far as is comfortable in every direction, press each switch quickly a few times, and then hold one for as long as you like. You have ${move} seconds.`,
  );
  if (process.stdout.isTTY) process.stdout.write('\u0007');
  return calibrate(profile, await observed.finally(() => router.stop()), rest * 1000);
}

async function fromRecording(
  profile: Profile,
  file: string,
  timeline: string,
  rest: number,
  language: Language,
): Promise<Calibration> {
  const cues = await requireTimeline(timeline, { profile, file, language }, RECORDING_LIMIT_BYTES);
  const observations = [...cues].flatMap(({ time, message }): Observation[] => {
    if (typeof message !== 'object') return [];
    if (message.kind === 'connection') return [{ time, input: message.input, event: message }];
    return message.kind === 'input' ? [{ time, ...message }] : [];
  });
  return calibrate(profile, observations, rest * 1000);
}

async function save(file: string, language: Language, changes: readonly Edit[], options: Options): Promise<void> {
  if (changes.length === 0) return say('There is nothing to save.');
  if (!options.yes && !(await confirm(`Write these into ${file}?`)))
    return say('Nothing was changed. Add --yes to save without being asked.');
  const text = applyEdits(readProfileText(file), changes);
  const { profile, problems } = readProfile(file, language, (path) => (path === file ? text : readProfileText(path)));
  if (!profile)
    throw new UserError(
      `Nothing was changed, because the result would have errors. Copy the settings in by hand.\n${formatProblems(problems)}`,
    );
  say(`Saved. The earlier version is at ${saveProfile(homeFolder(), file, text).backup}`);
}

async function learn(input: InputSpec, file: string, language: Language, options: Options): Promise<void> {
  const profile = requireProfile(file, language);
  const only = options.only?.map(canonical);
  const stranger = only?.find((name) => !input.controls.has(name));
  if (stranger)
    throw new UserError(`${input.name} has nothing called ${stranger}: ${suggest(stranger, input.controls.keys())}`);
  const edits = playerAfterLesson(input, await teach(profile, input, { only, more: options.more }), profile.player);
  if (edits.length === 0) return;
  say(`That is saved. To fit games to it, the profile should say:`);
  say(`  player: ${inline(Object.fromEntries(edits.map(({ path, value }) => [path[1], value])))}`);
  await save(file, language, edits, options);
}

export default async function calibrateCommand(
  name: string,
  only: string | undefined,
  options: Options,
): Promise<void> {
  const language = await loadLanguage();
  const file = profilePath(name);
  const whole = requireProfile(file, language);
  const inputs = [...whole.inputs.values()].filter((input) => only === undefined || input.name === only.toLowerCase());
  if (inputs.length === 0)
    throw new UserError(`There is no input called ${only}: ${suggest(only ?? '', whole.inputs.keys())}`);
  const voices = inputs.filter((input) => commandsOf(input).has('train'));
  const others = inputs.filter(measurable);
  const senses = inputs.filter(({ driver }) => driver.sense);
  if (options.from === undefined && others.length === 0) {
    for (const sense of senses) await learn(sense, file, language, options);
    if (senses.length > 0 && voices.length === 0) return;
    const real = inputs.find(({ driver }) => driver.type !== 'virtual');
    if (voices.length === 0 && real)
      throw new UserError(
        `${real.name} has no axis or switch to measure. Calibrate an eye tracker or a speech recogniser in its own software.`,
      );
    if (voices.length === 0)
      throw new UserError('This profile has no real device to measure. Add one, or give a recording with --from.');
    for (const voice of voices) await runDeviceCommand(voice, 'train', []);
    return;
  }
  for (const voice of voices) say(`To train the words of ${voice.name}, run: inroad calibrate "${name}" ${voice.name}`);
  for (const sense of senses) say(`To teach ${sense.name}, run: inroad calibrate "${name}" ${sense.name}`);

  const { proposals, edits } =
    options.from === undefined
      ? await watchPlayer({ ...whole, inputs: new Map(others.map((input) => [input.name, input])) }, options)
      : await fromRecording(whole, file, options.from, options.rest, language);
  const wanted = (control = ''): boolean =>
    only === undefined || control === PLAYER || control.startsWith(`${only.toLowerCase()}.`);
  if (!proposals.some(({ control }) => control !== PLAYER && wanted(control))) {
    throw new UserError(
      `Nothing moved after the first ${options.rest} seconds, which are taken as rest. Check the device with "inroad monitor", or change --rest and --move.`,
    );
  }
  for (const { control, measured, settings } of proposals.filter((proposal) => wanted(proposal.control))) {
    say(`${control}: ${measured}${Object.keys(settings).length > 0 ? `\n  ${control}: ${inline(settings)}` : ''}`);
  }
  const changes = edits.filter(({ path }) => wanted(path[0] === PLAYER ? PLAYER : path[1]));
  await save(file, language, changes, options);
}
