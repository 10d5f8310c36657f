import { interval, Observable } from 'rxjs';
import { type DeviceNode, HID_INTERFACE, interfacePaths, lineageOf } from '../../../platform/windows/device-tree.js';
import { type WithHidHide, withHidHide } from '../../../platform/windows/hidhide.js';
import { noteReading, ownPads } from '../../../platform/windows/own-pads.js';
import { watchPad } from '../../../platform/windows/pad-watch.js';
import { XINPUT_SLOTS, type XInput, xinput } from '../../../platform/windows/xinput.js';
import { messageOf } from '../../../signals/health.js';
import type { DriverContext, Finding } from '../../contract.js';
import { type HidInfo, isGameController, listHidDevices } from '../../transports/hid-devices.js';
import { hidPad } from './hid-pad.js';
import { hiderOf, INSTALL_HIDHIDE } from './hiding.js';
import { DUALSHOCK_4, modelName } from './layouts.js';
import type { Pad, PadLink, PadSystem } from './pad.js';
import { isVirtual, isXInputTwin, SlotDevices } from './xinput-devices.js';
import { pollSlot } from './xinput-pad.js';

/** What the driver needs of Windows. */
export interface WindowsHost {
  xinput(): XInput;
  readonly watchPad?: typeof watchPad;
  /** Cheap, where `hidDevices` opens every device to ask its name. */
  hidPaths(): readonly string[];
  hidDevices(): Promise<readonly HidInfo[]>;
  lineageOf(path: string): readonly DeviceNode[];
  readonly withHidHide: WithHidHide;
}

const WINDOWS: WindowsHost = {
  ...{ xinput, watchPad, lineageOf, withHidHide },
  hidPaths: () => interfacePaths(HID_INTERFACE),
  hidDevices: listHidDevices,
};

/** Only while an input has no pad. */
const LOOK_EVERY_MS = 1000;
/** A device that was still starting up is missed by one listing, so an unchanged one is repeated this seldom. */
const RELIST_EVERY = 10;

const ONE_AT_A_TIME = 'Unplug the Xbox pads, then plug them in one at a time, your own first.';
const WHICH_IS_WHICH = `Windows does not say which Xbox pad is which. ${ONE_AT_A_TIME}`;
const ALL_ALIKE_HIDDEN = `Windows does not say which Xbox pad is yours, so all like it are hidden from games. ${ONE_AT_A_TIME}`;

function checkXInput(host: WindowsHost): Finding {
  const subject = 'Xbox pads';
  try {
    if (host.xinput().hasGuide) return { subject, status: 'ok', message: 'XInput is ready, with the Guide button.' };
    return { subject, status: 'note', message: 'This version of XInput does not report the Guide button.' };
  } catch (error) {
    return { subject, status: 'problem', message: 'XInput did not load.', fix: messageOf(error) };
  }
}

function checkHidHide(host: WindowsHost): Finding {
  const subject = 'Hiding pads';
  try {
    let hidden = 0;
    const installed = host.withHidHide((hidHide) => {
      hidden = hidHide.active() ? hidHide.list('devices').length : 0;
    });
    if (installed) return { subject, status: 'ok', message: `HidHide is installed. Devices hidden now: ${hidden}.` };
    return { subject, status: 'note', message: 'A pad with "exclusive: true" needs HidHide.', fix: INSTALL_HIDHIDE };
  } catch (error) {
    return { subject, status: 'problem', message: 'HidHide cannot be reached.', fix: messageOf(error) };
  }
}

export function windowsPads(host = WINDOWS): PadSystem {
  const hider = hiderOf(host.withHidHide);
  const slotDevices = new SlotDevices(host);
  let listed: { paths: string; uses: number; pads: Promise<{ pad: Pad; virtual: boolean }[]> } | undefined;

  function hide({ home, name, warn }: DriverContext, hidden: boolean, devices: () => string[]): void {
    if (!hidden) {
      hider.unhide(home, name, warn);
      return;
    }
    const found = devices();
    if (found.length === 0)
      throw new Error("Windows does not say which device it is. Hide it in HidHide's own window.");
    hider.hide(home, name, found, warn);
  }

  function xinputPad(slot: number): Pad {
    const ids = host.xinput().ids(slot);
    const { vendor = 0, product: shown = 0 } = ids ?? {};
    const product = slotDevices.productOf(slot) ?? shown;
    const nameOf = (model: number): string => modelName(vendor, model) ?? 'Xbox controller';
    function devices({ warn }: DriverContext): string[] {
      const candidates = slotDevices.behind(slot, ids);
      if (candidates.length > 1) warn(ALL_ALIKE_HIDDEN);
      return candidates.flat();
    }
    return {
      ...{ key: `xinput ${slot} ${vendor} ${shown}`, vendor, product, serial: '', port: `player${slot + 1}` },
      name: nameOf(product),
      alias: { name: nameOf(shown), product: shown },
      hint: slotDevices.isUnknown(slot) ? WHICH_IS_WHICH : undefined,
      connect(_layout, { poll }, context) {
        const link: PadLink = {
          reports: pollSlot({ xinput: host.xinput(), watch: host.watchPad, scheduler: context.scheduler }, slot, poll),
          rumble: (large, small) => host.xinput().rumble(slot, large, small),
          hide: (hidden) => hide(context, hidden, () => devices(context)),
        };
        return new Observable((subscriber) => {
          subscriber.add(noteReading(slot));
          subscriber.next(link);
        });
      },
    };
  }

  function describe(info: HidInfo): { pad: Pad; virtual: boolean }[] {
    try {
      const lineage = host.lineageOf(info.path);
      const ids = (): string[] => lineage.slice(0, 1).map(({ id }) => id);
      // One whose origin Windows will not tell could be ours.
      const virtual = lineage.length === 0 ? info.product === DUALSHOCK_4[0] : isVirtual(lineage);
      return [{ pad: hidPad(info, (context, hidden) => hide(context, hidden, ids)), virtual }];
    } catch {
      return []; // It has gone, or is beyond us: the `hid` input would say which.
    }
  }

  function hidPads(): NonNullable<typeof listed>['pads'] {
    const paths = host.hidPaths().join();
    if (listed?.paths !== paths || ++listed.uses >= RELIST_EVERY) {
      const pads = host.hidDevices().then(
        (all) => all.filter((info) => isGameController(info) && !isXInputTwin(info.path)).flatMap(describe),
        // Xbox pads must go on working where HID does not.
        () => [],
      );
      listed = { paths, uses: 0, pads };
    }
    return listed.pads;
  }

  return {
    platform: 'Windows',
    async list() {
      const hid = await hidPads();
      const own = [...ownPads];
      const ownSlots = (await Promise.all(own.map((pad) => pad.slots()))).flat();
      // One plugged in meanwhile has not been asked for its slot.
      if ([...ownPads].some((pad) => !own.includes(pad))) return this.list();
      const slots = XINPUT_SLOTS.filter((slot) => !ownSlots.includes(slot) && host.xinput().read(slot));
      slotDevices.update(slots.map((slot) => ({ slot, ids: host.xinput().ids(slot) })));
      const ownHid = own.some((pad) => pad.hid);
      return [...slots.map(xinputPad), ...hid.filter(({ virtual }) => !(virtual && ownHid)).map(({ pad }) => pad)];
    },
    changes: ({ scheduler }) => interval(LOOK_EVERY_MS, scheduler),
    unhide: ({ home, name, warn }, everyones) => hider.unhide(home, everyones ? undefined : name, warn),
    stopMotors() {
      for (const slot of XINPUT_SLOTS) host.xinput().rumble(slot, 0, 0);
    },
    doctor: async () => [checkXInput(host), checkHidHide(host)],
  };
}
