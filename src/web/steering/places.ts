import { STEPS, type Way } from '../../profile/model.js';

// Where things are on the screen, for a stick and for the eyes.

const gap = (from: number, to: number, start: number, end: number): number => Math.max(0, start - to, from - end);

export function boxAround(elements: readonly Element[]): DOMRect {
  const boxes = elements.map((element) => element.getBoundingClientRect());
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  return new DOMRect(
    left,
    top,
    Math.max(...boxes.map((box) => box.right)) - left,
    Math.max(...boxes.map((box) => box.bottom)) - top,
  );
}

/** The header and the dock stay put, so for a stick they lie beyond the two ends of the page. */
function boxOnPage(element: Element): DOMRect {
  const { x, y, width, height } = element.getBoundingClientRect();
  const beyond = element.closest('header')
    ? -1e4
    : element.closest('.dock')
      ? document.documentElement.scrollHeight
      : scrollY;
  return new DOMRect(x, y + beyond, width, height);
}

/** The nearest thing that way, preferring what is straight ahead. */
export function neighbour(from: HTMLElement, way: string, among: readonly HTMLElement[]): HTMLElement | undefined {
  const [dx, dy] = STEPS[way as Way];
  const here = boxOnPage(from);
  const costOf = (element: HTMLElement): number => {
    const there = boxOnPage(element);
    const ahead =
      dx > 0
        ? there.left - here.right
        : dx < 0
          ? here.left - there.right
          : dy > 0
            ? there.top - here.bottom
            : here.top - there.bottom;
    const aside =
      dx === 0
        ? gap(here.left, here.right, there.left, there.right)
        : gap(here.top, here.bottom, there.top, there.bottom);
    // Going down takes the next row wherever it is, so that nothing is passed over.
    return ahead < -4 ? Number.POSITIVE_INFINITY : dx === 0 ? ahead + aside / 100 : ahead + aside * 20;
  };
  return least(among, costOf);
}

function least(among: readonly HTMLElement[], costOf: (element: HTMLElement) => number): HTMLElement | undefined {
  const costs = among.map(costOf);
  const best = Math.min(...costs);
  return Number.isFinite(best) ? among[costs.indexOf(best)] : undefined;
}

/** An eye tracker is out by about this many pixels. */
const REACH = 60;

/** The nearest thing to a look that is not covered by something else. */
export function lookedAt(x: number, y: number, among: readonly HTMLElement[]): HTMLElement | undefined {
  return least(among, (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const far = Math.hypot(gap(x, x, left, right), gap(y, y, top, bottom));
    const seen = far <= REACH && element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    return seen ? far : Number.POSITIVE_INFINITY;
  });
}

/** A place in fractions of the screen, in the page's own pixels. The browser's bars are taken to be at its top. */
export function onPage([across = 0, down = 0]: readonly number[]): [number, number] {
  const ratio = outerWidth / innerWidth;
  // A window's frame is a few pixels wide, and the smallest step of zoom is a tenth.
  const zoom = Math.abs(ratio - 1) < 0.05 ? 1 : ratio;
  const frame = (outerWidth - innerWidth * zoom) / 2;
  const top = screenY + outerHeight - innerHeight * zoom - frame;
  return [(across * screen.width - screenX - frame) / zoom, (down * screen.height - top) / zoom];
}
