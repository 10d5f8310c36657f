import { REPORT_IDS, reportBytes } from '../hid/descriptor.js';
import { type HidReport, NEUTRAL } from '../hid/reports.js';

const REQUEST = { control: 0x1, getReport: 0x4, setReport: 0x5, getProtocol: 0x6, setProtocol: 0x7 };
const RESULT = { done: 0x00, badReportId: 0x02, unsupported: 0x03, badParameter: 0x04 };
const [INPUT, OUTPUT] = [1, 2];
const DATA = 0xa0;
const UNPLUG = 0x15;
const HAS_SIZE = 0x08;

/** Bluetooth's HID protocol for one connection: wraps reports, and answers the control channel. */
export class HidProtocol {
  /** A BIOS or a television may ask for the boot protocol, which has only a keyboard and a plain mouse. */
  #boot = false;
  #lights = 0;
  readonly #last = new Map<number, HidReport>();

  /** The message for the interrupt channel, if the present protocol has one for this report. */
  input(report: HidReport): Buffer | undefined {
    this.#last.set(
      REPORT_IDS[report.kind],
      report.kind === 'mouse' ? { ...report, steps: NEUTRAL.mouse.steps } : report,
    );
    const bytes = this.#bytes(report);
    return bytes && Buffer.from([DATA | INPUT, ...bytes]);
  }

  /** Takes a message from the interrupt channel, which needs no answer. */
  output([header, id, lights = 0]: Uint8Array): void {
    if (header === (DATA | OUTPUT) && id === REPORT_IDS.keyboard) this.#lights = lights;
  }

  /** The answer to a message on the control channel, if it has one, or `unplug` if the host has forgotten us. */
  answer(message: Uint8Array): number[] | 'unplug' | undefined {
    const [header = 0, id, value] = message;
    switch (header >> 4) {
      case REQUEST.control:
        return header === UNPLUG ? 'unplug' : undefined;
      case REQUEST.getProtocol:
        return [DATA, this.#boot ? 0 : 1];
      case REQUEST.setProtocol:
        this.#boot = (header & 1) === 0;
        return [RESULT.done];
      case REQUEST.getReport:
        return this.#getReport(message);
      case REQUEST.setReport:
        if (id !== undefined && ((header & 3) !== OUTPUT || id !== REPORT_IDS.keyboard)) return [RESULT.badReportId];
        if (value === undefined) return [RESULT.badParameter];
        this.#lights = value;
        return [RESULT.done];
      default:
        return [RESULT.unsupported];
    }
  }

  #bytes(report: HidReport): Buffer | undefined {
    if (!this.#boot || report.kind === 'keyboard') return reportBytes(report);
    return report.kind === 'mouse' ? reportBytes(report).subarray(0, 4) : undefined;
  }

  #getReport([header = 0, id, low, high]: Uint8Array): number[] {
    if (id === undefined || (header & HAS_SIZE && high === undefined)) return [RESULT.badParameter];
    const type = header & 3;
    const input = type === INPUT ? this.#last.get(id) : undefined;
    const bytes = type === OUTPUT && id === REPORT_IDS.keyboard ? [id, this.#lights] : input && this.#bytes(input);
    if (!bytes) return [RESULT.badReportId];
    const limit = header & HAS_SIZE ? (low ?? 0) + 256 * (high ?? 0) : bytes.length;
    return [DATA | type, ...bytes.slice(0, limit)];
  }
}
