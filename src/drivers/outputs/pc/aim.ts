import { chooseScreen, type Monitor, pixelAt, type ScreenChoice } from '../../../platform/screens.js';

/** Finds the pixel for `mouse.position`; nothing if there is no monitor at all. */
export type Aim = (monitors: readonly Monitor[], x: number, y: number) => [x: number, y: number] | undefined;

/** While the chosen monitor is unplugged the primary one stands in, so that the player keeps their pointer. */
export function aimAt(screen: ScreenChoice, warn: (message: string) => void): Aim {
  let absent = false;
  return (monitors, x, y) => {
    const chosen = chooseScreen(monitors, screen);
    const area = chosen ?? chooseScreen(monitors, 'primary');
    if (!area) return undefined;
    if (!chosen && !absent) {
      warn(`There is no monitor ${screen}, so the pointer uses the primary one. Connect it, or change "screen:".`);
    }
    absent = !chosen;
    return pixelAt(area, x, y);
  };
}
