import { BehaviorSubject, defer, type Observable, type Subscription, switchMap } from 'rxjs';
import { healthOf, messageOf } from '../../signals/health.js';
import type { LessonRequest, LessonStep } from '../../signals/lesson.js';
import type { DeviceEvent } from '../contract.js';
import { hearRouter, helperSettings, tellRouter } from './helper-side.js';
import type { FromSense, ToSense } from './sense-messages.js';

/** The router, as the process of `openSense` sees it. */
export interface SenseRouter {
  /** Start with a health. Input counts only while the last one is `connected` and not `away`. */
  tell(event: DeviceEvent): void;
  warn(message: string): void;
  /** The controls that the active layers bind. It gives its present value on subscribing. */
  readonly bound: Observable<ReadonlySet<string>>;
}

export interface Sense {
  /** As `Device.teach`. Presses are held back meanwhile, and an error's message is shown to the player. */
  teach(request: LessonRequest): Observable<LessonStep>;
}

const BEAT_MS = 150;

/**
 * The other end of `openSense`. `run` starts the work and returns. The work must give the event loop a turn several
 * times a second, since a silent process is taken to have lost the player. Clean up in `process.on('exit')`.
 */
export function serveSense<S>({ run }: { run(settings: S, router: SenseRouter): Sense | Promise<Sense> }): void {
  const say = (message: FromSense): void => tellRouter(message);
  const bound = new BehaviorSubject<ReadonlySet<string>>(new Set());
  const router: SenseRouter = { tell: (event) => say({ event }), warn: (warning) => say({ warning }), bound };
  const sense = (async () => run(helperSettings<S>(), router))();
  let taught: Subscription | undefined;

  sense.catch((error: unknown) => router.tell(healthOf(error)));
  setInterval(() => say({}), BEAT_MS);
  hearRouter<ToSense>((message) => {
    const { lesson, request } = message;
    if (message.bound) bound.next(new Set(message.bound));
    if (lesson === undefined) return;
    taught?.unsubscribe();
    if (!request) return;
    taught = defer(() => sense)
      .pipe(switchMap((ready) => ready.teach(request)))
      .subscribe({
        next: (step) => say({ lesson, step }),
        error: (error: unknown) => say({ lesson, failed: messageOf(error) }),
        complete: () => say({ lesson }),
      });
  });
}
