import { filter, map, merge } from 'rxjs';
import type { InputEvent } from '../../../signals/events.js';
import { Options } from '../../../signals/options.js';
import { defineDriver } from '../../contract.js';
import { lines } from '../../transports/framing.js';
import { keepConnected } from '../../transports/link.js';
import { LOOPBACK, networkConsent, networkOptions } from '../../transports/network.js';
import { effect } from '../../transports/script.js';
import { GAZE_CONTROLS, GAZE_LOST, gazeAt, gazeReports, trackerOptions } from './tracker.js';

const START = ['POG_BEST', 'DATA'].map((what) => `<SET ID="ENABLE_SEND_${what}" STATE="1" />\r\n`).join('');

// The best point, not the fixation point, which is invalid whenever the eyes are moving.
const VALID = /\sBPOGV="([01])"/;
const X = /\sBPOGX="(-?\d+(?:[.,]\d+)?)"/;
const Y = /\sBPOGY="(-?\d+(?:[.,]\d+)?)"/;

function readRecord(line: string): InputEvent | undefined {
  if (!line.startsWith('<REC ') || !line.trimEnd().endsWith('/>')) return undefined;
  const field = (pattern: RegExp): number => Number(pattern.exec(line)?.[1]?.replace(',', '.'));
  const valid = field(VALID);
  if (Number.isNaN(valid)) return undefined;
  return valid ? gazeAt(field(X), field(Y)) : GAZE_LOST;
}

export const gazepoint = defineDriver({
  type: 'gazepoint',
  summary: 'A Gazepoint eye tracker, or any other that serves the Open Gaze API.',
  options: Options({ ...networkOptions, ...trackerOptions }),
  controls: () => GAZE_CONTROLS,
  consent: networkConsent,
  open({ host = LOOPBACK, port = 4242, timeout }, context) {
    const connection = context.transports.tcp({ host, port, advice: 'Start Gazepoint Control.' });
    const events = keepConnected(context, connection, (link) =>
      merge(
        link.data,
        effect(() => link.write(START)),
      ).pipe(
        lines(8192, 'latin1'),
        map(readRecord),
        filter((event) => event !== undefined),
        gazeReports(context.scheduler, {
          from: link.label,
          silent: `${link.label} answers, but sends no gaze. Check that Gazepoint Control shows the camera's picture.`,
          timeout,
        }),
      ),
    );
    return { events };
  },
});
