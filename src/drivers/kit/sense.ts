import { EMPTY, filter, map, Observable, Subject, type Subscription, takeWhile } from 'rxjs';
import { DeviceError, type Health, health } from '../../signals/health.js';
import type { LessonRequest, LessonStep } from '../../signals/lesson.js';
import { UserError } from '../../text/text.js';
import type { Device, DeviceEvent, DriverContext } from '../contract.js';
import type { Connection, Link } from '../transports/link.js';
import { startHelper } from './helper.js';
import { jsonLines } from './json-lines.js';
import { keepRunning } from './program.js';
import type { FromSense, ToSense } from './sense-messages.js';
import { afterSilence } from './silence.js';

export interface SenseOptions {
  /** Runs as `<worker>.worker.ts`, which calls `serveSense`. */
  readonly worker: string;
  /** What the player would call it, to start a sentence: "The camera". */
  readonly label: string;
  /** Given to the process each time that it starts. */
  readonly settings: object;
}

/** A process that says nothing for this long holds nothing down. */
const QUIET_MS = 500;
/** After this long it is started again. */
const HUNG_MS = 20_000;

interface Running {
  tell(message: ToSense): void;
  readonly lessons: Subject<FromSense>;
  /** Holds the device's presses back, or lets them through again. */
  learning(on: boolean): void;
}

function attend(
  link: Link,
  context: DriverContext,
  label: string,
  started: (running: Running) => void,
): Observable<DeviceEvent> {
  return new Observable<DeviceEvent>((subscriber) => {
    const { scheduler } = context;
    const lessons = new Subject<FromSense>();
    const tell = (message: ToSense): void => void link.write(Buffer.from(`${JSON.stringify(message)}\n`));
    let own: Health | undefined;
    let [learning, quiet, heardAt] = [false, false, scheduler.now()];
    let watch: Subscription | undefined;

    function report(): void {
      const why = learning ? `${label} is learning.` : quiet && `${label} is not keeping up. Close a busy program.`;
      if (own) subscriber.next(why && own.state === 'connected' ? { ...health('connected', why), away: true } : own);
    }
    function fallQuiet(): void {
      quiet = true;
      watch = undefined;
      report();
    }
    function hear(message: FromSense): void {
      heardAt = scheduler.now();
      watch ??= afterSilence(scheduler, QUIET_MS, fallQuiet, () => heardAt);
      if (quiet) {
        quiet = false;
        report();
      }
      if (message.event?.kind === 'health') {
        own = message.event;
        report();
        if (own.state !== 'connected') lessons.next({ failed: own.message });
      } else if (message.event) subscriber.next(message.event);
      else if (message.warning) context.warn(message.warning);
      else if (message.lesson !== undefined) lessons.next(message);
    }
    const hung = new DeviceError('failed', `${label} stopped answering, and will be started again.`);

    subscriber.add(
      afterSilence(
        scheduler,
        HUNG_MS,
        () => subscriber.error(hung),
        () => heardAt,
      ),
    );
    subscriber.add(link.data.pipe(jsonLines()).subscribe({ next: hear, error: (error) => subscriber.error(error) }));
    subscriber.add(context.bound.subscribe((bound) => tell({ bound: [...bound.keys()] })));
    started({
      tell,
      lessons,
      learning(on) {
        learning = on;
        report();
      },
    });
    return () => {
      watch?.unsubscribe();
      lessons.next({ failed: `${label} stopped before it had learnt. Try again once it is back.` });
      lessons.complete();
    };
  });
}

/**
 * The whole device of a camera or a microphone, whose work is done in a process that exists only while the device is
 * open. Its death is an unplug. While it is silent or in a lesson, the device is `away`.
 */
export function openSense(
  context: DriverContext,
  { worker, label, settings }: SenseOptions,
  helper: Connection = startHelper(worker, label, settings),
): Device {
  let running: Running | undefined;
  let count = 0;
  const events = keepRunning(context, helper, (link) =>
    attend(link, context, label, (now) => {
      running = now;
    }),
  );
  const teach = (request: LessonRequest): Observable<LessonStep> =>
    new Observable<LessonStep>((subscriber) => {
      if (!running) return EMPTY.subscribe(subscriber);
      const { tell, lessons, learning } = running;
      const id = ++count;
      lessons.next({ failed: 'Another lesson has begun.' });
      subscriber.add(
        lessons
          .pipe(
            filter(({ lesson = id }) => lesson === id),
            takeWhile(({ step, failed }) => step !== undefined || failed !== undefined),
            map(({ step, failed }) => {
              if (!step) throw new UserError(String(failed));
              return step;
            }),
          )
          .subscribe(subscriber),
      );
      learning(true);
      tell({ lesson: id, request });
      return () => {
        tell({ lesson: id });
        learning(false);
      };
    });
  return { events, teach };
}
