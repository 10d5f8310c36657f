import { dirname, isAbsolute, join } from 'node:path';
import { type Cue, readTimeline, TIMELINE_LIMIT_BYTES } from '../../engine/timeline.js';
import type { Language } from '../../profile/language.js';
import type { Profile } from '../../profile/model.js';
import { formatProblems, Problems } from '../../profile/problems.js';
import { readProfile } from '../../profile/read.js';
import { decodeText, describeSize, readUserText, UserError } from '../../signals/text.js';

async function readStandardInput(): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > TIMELINE_LIMIT_BYTES)
      throw new UserError(`The timeline is larger than the limit of ${describeSize(TIMELINE_LIMIT_BYTES)}. Split it.`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

/** Reads a timeline (`-` for standard input) for the profile at `profileFile`, or throws its problems. */
export async function requireTimeline(
  path: string,
  profile: Profile,
  profileFile: string,
  language: Language,
): Promise<Cue[]> {
  const source =
    path === '-'
      ? { path: '(standard input)', text: await readStandardInput() }
      : { path, text: readUserText(path, TIMELINE_LIMIT_BYTES) };
  const known = new Map<string, Profile | undefined>([[profileFile, profile]]);
  let current = profileFile;
  function reload(name: string | undefined): Profile | undefined {
    const file = name === undefined ? current : isAbsolute(name) ? name : join(dirname(profileFile), name);
    if (!known.has(file)) {
      const reading = readProfile(file, language);
      if (reading.problems.length > 0) console.error(formatProblems(reading.problems));
      known.set(file, reading.profile);
    }
    if (known.get(file)) current = file;
    return known.get(file);
  }
  const problems = new Problems();
  const cues = readTimeline(source, profile, reload, problems);
  if (problems.errorCount > 0) throw new UserError(formatProblems(problems.all));
  return cues;
}
