import type { Edit } from '../../profile/edit.js';
import type { InputSpec, Player } from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';

/**
 * What a face or a voice can be asked for. A gesture tires and a breath runs out, so neither holds for long. A word
 * is heard only after it has been said, and there is one mouth to say it with.
 */
const LIMITS = {
  camera: { shortest: 300, longest: 4000, together: 2, pace: 700 },
  microphone: { shortest: 400, longest: 2500, together: 1, pace: 1200 },
};

/**
 * What `player:` should gain from a lesson. It only ever asks less of a player whom it already describes.
 * Words are never held, so they say nothing of how long another control can be.
 */
export function playerAfterLesson(input: InputSpec, learnt: readonly string[], known: Player | undefined): Edit[] {
  const { sense } = input.driver;
  const able = learnt.flatMap((name) => input.controls.get(name) ?? []).filter(({ kind }) => kind !== 'axis');
  if (!sense || able.length === 0) return [];
  // With closed eyes they cannot see the game, so that comes last.
  const rank = ({ kind, name }: (typeof able)[number]): number => (kind === 'stick' ? 0 : name === 'eyes' ? 2 : 1);
  const all = [...(known?.controls ?? []), ...able.sort((a, b) => rank(a) - rank(b))];
  // A whole stick stands for its directions.
  const ids = all.filter(({ derived }) => !derived || !all.includes(derived.of)).map(({ id }) => id);
  const limits = LIMITS[sense];
  const shortest = Math.max(limits.shortest, known?.shortest ?? 0);
  const isHeld = able.some(({ kind }) => kind !== 'pulse');
  const longest = Math.min(known?.longest ?? limits.longest, isHeld ? limits.longest : Number.POSITIVE_INFINITY);
  const settings = {
    controls: [...new Set(ids)],
    shortest: formatDuration(shortest),
    longest: formatDuration(Math.max(shortest, longest)),
    together: Math.min(limits.together, known?.together ?? limits.together),
    pace: formatDuration(Math.max(limits.pace, known?.pace ?? 0)),
  };
  return Object.entries(settings).map(([name, value]) => ({ path: ['player', name], value }));
}
