import { homeFolder } from '../service/home.js';
import { runInForeground } from './support/foreground.js';
import { profilePath } from './support/paths.js';

export default function run(
  profile: string,
  { trace, dryRun }: { trace?: boolean; dryRun?: boolean },
): Promise<number> {
  return runInForeground({ home: homeFolder(), file: profilePath(profile), trace, dryRun });
}
