import { defer, map, Observable } from 'rxjs';
import { playerAfterLesson } from '../../fitting/calibration/senses.js';
import type { Edit } from '../../profile/edit.js';
import { askForConsent } from '../../router/consent.js';
import type { OpenDevice } from '../../router/devices.js';
import { idleContext } from '../../router/idle-context.js';
import type { LessonRequest, LessonStep } from '../../signals/lesson.js';
import { UserError } from '../../text/text.js';
import type { Service } from '../service.js';

/** `device` is `in:NAME` or `out:NAME`. Without a `command`, it is the device's lesson. */
export interface Errand extends LessonRequest {
  readonly device: string;
  readonly command?: string;
  readonly args?: readonly string[];
}

/** The last step of a lesson has the `edits` that tell the profile what its player can now do. */
export type ErrandStep = LessonStep & { readonly edits?: readonly Edit[] };

/** The commands that a page may run. Each talks to its device, and ends by itself. */
export const PAGE_COMMANDS = ['train', 'pair', 'hosts', 'host', 'remove', 'setup', 'keymap', 'unhide'];

function run(
  { router, options: { home } }: Service,
  { spec, port }: OpenDevice,
  word: string,
  args: readonly string[],
): Observable<ErrandStep> {
  return new Observable((subscriber) => {
    const command = PAGE_COMMANDS.includes(word) ? port.driver.commands?.[word] : undefined;
    if (!command) throw new UserError(`${spec.name} cannot do that.`);
    const lacking = router.consent.lacking(spec, spec.driver.consent?.(spec.options) ?? []);
    if (lacking.length > 0) throw new UserError(askForConsent(lacking));
    const say = (line: string): void => subscriber.next({ say: line, progress: 0 });
    const context = idleContext({ name: spec.name, folder: spec.folder, home, warn: say });
    router.devices
      .borrow(spec.id, () => command.run(spec.options, context, args, say))
      .then(
        () => subscriber.complete(),
        (error: unknown) => subscriber.error(error),
      );
  });
}

/** Teaches, trains or pairs a device of the profile in use. */
export function runErrand(
  service: Service,
  { device, command, args = [], only, more }: Errand,
): Observable<ErrandStep> {
  return defer(() => {
    const { profile, devices } = service.router;
    const open = devices.open.get(device);
    if (!open || !profile) throw new UserError('That device is not in use just now. Try again once it is.');
    if (command !== undefined) return run(service, open, command, args);
    const input = profile.inputs.get(open.spec.name);
    return open.port
      .teach({ only, more })
      .pipe(
        map((step) =>
          step.learnt && input ? { ...step, edits: playerAfterLesson(input, step.learnt, profile.player) } : step,
        ),
      );
  });
}
