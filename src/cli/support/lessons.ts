import { setTimeout as sleep } from 'node:timers/promises';
import { lastValueFrom, tap } from 'rxjs';
import type { InputSpec, Profile } from '../../profile/model.js';
import type { LessonRequest } from '../../signals/lesson.js';
import { UserError } from '../../text/text.js';
import { say } from './console.js';
import { listenTo } from './listen.js';

/** Teaches a camera or a microphone, printing each instruction. Gives the controls that it learnt. */
export async function teach(profile: Profile, input: InputSpec, request: LessonRequest): Promise<readonly string[]> {
  const router = listenTo({ ...profile, inputs: new Map([[input.name, input]]) });
  try {
    const port = router.devices.open.get(input.id)?.port;
    while (port?.health.state === 'connecting') await sleep(50);
    if (!port?.connected) throw new UserError(`Nothing was learnt. Mend ${input.name}, and try again.`);
    let said = '';
    const { learnt = [], advice = [] } = await lastValueFrom(
      port.teach(request).pipe(
        tap((step) => {
          if (step.say !== said) say(step.say);
          said = step.say;
        }),
      ),
    );
    for (const line of advice) say(line);
    return learnt;
  } finally {
    await router.stop();
  }
}
