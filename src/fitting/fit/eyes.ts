import {
  type ControlSpec,
  type GameAction,
  type Player,
  type Profile,
  type Region,
  WAYS,
  type Way,
} from '../../profile/model.js';
import { formatDuration } from '../../profile/values.js';
import type { Choice } from './choice.js';
import { allOf, type Draft, type DraftLayer, type Written } from './draft.js';
import { derivedDelays, type Key, keyOf, roundUp } from './means.js';

// Keys round the edge of the screen. The middle is left free, to watch the game and to rest.

/** The easiest first. The last opens the list. */
const CELLS: readonly (readonly [name: string, region: Region, way?: Way])[] = [
  ['top', [0.4, 0, 0.2, 0.15], 'up'],
  ['left', [0, 0.15, 0.12, 0.7], 'left'],
  ['right', [0.88, 0.15, 0.12, 0.7], 'right'],
  ['bottom', [0.4, 0.85, 0.2, 0.15], 'down'],
  ['top_left', [0.2, 0, 0.2, 0.15]],
  ['top_right', [0.6, 0, 0.2, 0.15]],
  ['bottom_left', [0.2, 0.85, 0.2, 0.15]],
  ['bottom_right', [0.6, 0.85, 0.2, 0.15]],
  ['top_left_corner', [0, 0, 0.2, 0.15]],
  ['top_right_corner', [0.8, 0, 0.2, 0.15]],
  ['bottom_left_corner', [0, 0.85, 0.2, 0.15]],
  ['bottom_right_corner', [0.8, 0.85, 0.2, 0.15]],
];
/** How long a look must last, so that a glance does nothing. Steering has to be quicker than choosing. */
const LOOK_MS = { steer: 300, choose: 500 };
const DWELL_MS = 700;
/** The key that starts pointing takes this much longer than a dwell, or that same look would end it. */
const DWELL_LEAD_MS = 300;
const SPARE_MS = 100;
/** A blink, with the time that a tracker takes to find the eyes again. A look that it broke would count twice. */
const BLINK = '400ms';

export class Eyes {
  readonly keys: readonly Key[];
  readonly #smoothing: number;

  constructor(
    readonly control: ControlSpec,
    profile: Profile,
    private readonly player: Player,
  ) {
    const delays = derivedDelays(control, profile);
    this.#smoothing = control.settings.smooth ? 150 : 0;
    this.keys = CELLS.map(([name, , way]) => {
      const lag =
        this.#within(Math.max(delays.lag, player.shortest, way ? LOOK_MS.steer : LOOK_MS.choose)) + this.#smoothing;
      const about = {
        ...delays,
        lag,
        control: `${control.id}.${name}`,
        source: control.id,
        way,
        side: WAYS.find((each) => name.includes(`_${each}`)),
      };
      // Someone who reads a key for a moment longer must not get something else.
      return { ...keyOf(player, { ...about, name: `a look at the ${name.replaceAll('_', ' ')}` }), doubles: false };
    });
  }

  /** Regions that the player's own profile has are kept, since it may have settings for them. */
  prepare(draft: Draft): void {
    const { id, settings } = this.control;
    const regions = Object.fromEntries(CELLS.map(([name, region]) => [name, region]));
    draft.condition(id, {
      grace: settings.grace === undefined ? BLINK : undefined,
      regions: { ...(settings.regions as object), ...regions },
    });
    for (const { control, lag } of this.keys)
      draft.condition(control, { accept_after: formatDuration(lag - this.#smoothing) });
  }

  /**
   * With eyes alone the pointer must not follow all the time, or every look at a key would move it. It follows from
   * this choice until the eyes rest, and then `finish` happens there.
   */
  pointing(
    action: GameAction,
    rank: number,
    draft: Draft,
    beneath: readonly DraftLayer[],
    finish?: GameAction,
  ): Choice {
    const { id } = this.control;
    const label = finish ? `${finish.label} where I look` : action.label;
    const layer = draft.layer(
      `${action.inMenus ? 'menus_' : ''}${finish ? 'clicking' : 'pointing'}`,
      'until the eyes rest on a spot',
      beneath,
    );
    const dwell = Math.max(
      50,
      this.#within(Math.max(DWELL_MS, this.player.shortest) + DWELL_LEAD_MS + 200) - DWELL_LEAD_MS - 200,
    );
    const ending: Written[] = [...(finish ? [`game.${finish.id}`] : []), { unlatch: `layer.${layer.name}` }];
    draft.condition(id, { dwell: { time: formatDuration(dwell), radius: 0.04 } });
    layer.bind({ control: id, source: id }, `game.${action.id}`);
    layer.bind({ control: `${id}.dwell`, source: id }, allOf(...ending));
    return {
      label,
      rank,
      silent: true,
      form: ({ key }) => {
        if (key?.source === id && key.lag < dwell + DWELL_LEAD_MS)
          draft.condition(key.control, { accept_after: formatDuration(this.#within(dwell + DWELL_LEAD_MS)) });
        return { action: { latch: `layer.${layer.name}` } };
      },
    };
  }

  #within(ms: number): number {
    return Math.max(0, Math.min(roundUp(ms), this.player.longest - this.#smoothing - SPARE_MS));
  }
}
