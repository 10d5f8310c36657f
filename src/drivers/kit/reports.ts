import { Observable, type OperatorFunction, type SchedulerLike, type Subscription } from 'rxjs';
import { aged } from '../../platform/system-time.js';
import type { InputEvent } from '../../signals/events.js';
import { type Health, health } from '../../signals/health.js';
import type { DeviceEvent } from '../contract.js';
import { afterSilence } from './silence.js';

/** The present state of some or all of a device's controls. */
export interface Report {
  readonly kind?: undefined;
  readonly buttons?: Readonly<Record<string, boolean>>;
  readonly axes?: Readonly<Record<string, number>>;
  /** When it happened, as a `systemTime`, if the device or the system says. */
  readonly at?: number;
  /** Whether it is a state found on connecting, where the driver knows better than "the first value of each control". */
  readonly initial?: boolean;
}

export interface ReportOptions {
  readonly scheduler: SchedulerLike;
  /** The health message once the device is heard. */
  readonly connected: string;
  /** Silence of `after` ms makes the device missing until it is heard again. Leave it out if silence is normal. */
  readonly silence?: { readonly after: number; readonly message: string };
  /** For a board that restarts when it is opened: it is `connecting`, not missing, for up to `within` ms until first heard. */
  readonly starting?: { readonly within: number; readonly message: string };
  /** For a device that reports only changes: it is connected at once, and its first report is a change. */
  readonly changesOnly?: boolean;
}

interface Button {
  readonly control: string;
  down: boolean | undefined;
}

/**
 * Turns state reports into health and changes, releases first. The first report connects the device. Input events
 * pass through and count as hearing it; a health, such as a radio's failsafe, disconnects it until the next report.
 * The connection stays open through a silence, because opening a port again resets many boards.
 */
export function reports(options: ReportOptions): OperatorFunction<Report | InputEvent | Health, DeviceEvent> {
  const { scheduler, silence, starting, changesOnly } = options;
  return (source) =>
    new Observable((subscriber) => {
      const buttons = new Map<string, Button>();
      /** In the order of the last report, which the next nearly always shares. */
      const inOrder: Button[] = [];
      const axes = new Map<string, number>();
      let state: Health | undefined;
      let heardAt = scheduler.now();
      let watchdog: Subscription | undefined;

      function become(next: Health): void {
        if (state?.state === next.state && state.message === next.message) return;
        state = next;
        for (const button of buttons.values()) button.down = undefined;
        axes.clear();
        subscriber.next(next);
      }

      // One timer for each stretch of silence allowed, rather than one for each report.
      function watch(): void {
        if (!silence || (watchdog && !watchdog.closed)) return;
        const silent = (): void => become(health('missing', silence.message));
        watchdog = afterSilence(scheduler, silence.after, silent, () => heardAt);
      }

      function place(control: string, index: number): Button {
        const button = buttons.get(control) ?? { control, down: undefined };
        buttons.set(control, button);
        inOrder[index] = button;
        return button;
      }

      /** Says whether there are changes the other way. */
      function sendButtons({ buttons: reported, at, initial: found }: Report, down: boolean): boolean {
        let index = 0;
        let others = false;
        for (const control in reported) {
          const expected = index < inOrder.length ? inOrder[index] : undefined;
          const button = expected !== undefined && expected.control === control ? expected : place(control, index);
          const value = reported[control];
          const known = button.down;
          index++;
          if (value === known) continue;
          others ||= value !== down;
          if (value !== down) continue;
          button.down = down;
          const initial = found ?? (known === undefined && !changesOnly);
          subscriber.next(
            aged(initial ? { kind: 'button', control, down, initial } : { kind: 'button', control, down }, at),
          );
        }
        return others;
      }

      function sendAxes({ axes: reported, at, initial: found }: Report): void {
        let values: Record<string, number> | undefined;
        let first = !changesOnly;
        for (const control in reported) {
          const value = reported[control] ?? 0;
          if (axes.get(control) === value) continue;
          if (axes.has(control)) first = false;
          axes.set(control, value);
          values ??= {};
          values[control] = value;
        }
        const initial = found ?? first;
        if (values) subscriber.next(aged(initial ? { kind: 'axes', values, initial } : { kind: 'axes', values }, at));
      }

      if (changesOnly) become(health('connected', options.connected));
      let patience: Subscription | undefined;
      if (starting && silence && starting.within > silence.after) {
        become(health('connecting', starting.message));
        patience = afterSilence(scheduler, starting.within, () => become(health('missing', silence.message)));
      } else watch();
      const subscription = source.subscribe({
        next(report) {
          patience?.unsubscribe();
          if (silence) heardAt = scheduler.now();
          watch();
          if (report.kind === 'health') return become(report);
          if (state?.state !== 'connected') become(health('connected', options.connected));
          if (report.kind) return subscriber.next(report);
          const presses = sendButtons(report, false);
          if (report.axes) sendAxes(report);
          if (presses) sendButtons(report, true);
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
      return () => {
        patience?.unsubscribe();
        watchdog?.unsubscribe();
        subscription.unsubscribe();
      };
    });
}
