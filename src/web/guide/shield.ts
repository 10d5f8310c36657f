// While a mouse or a keyboard is measured, Inroad is paused, so its presses reach this page too.

const EVENTS: Readonly<Record<string, readonly string[]>> = {
  // Chromium goes back or forward when those buttons are let go.
  mouse: ['click', 'auxclick', 'mousedown', 'mouseup', 'contextmenu'],
  keyboard: ['keydown', 'keyup'],
};

/**
 * Keeps the presses of this type of input from following a link, opening the browser's menu or leaving the page.
 * A left click still works on the buttons within `spared`. Gives what ends it.
 */
export function shield(type: string, spared: Element | null): () => void {
  const ending = new AbortController();
  function stop(event: Event): void {
    const button = event instanceof MouseEvent && event.button === 0 && (event.target as Element).closest('button');
    if (button && spared?.contains(button)) return;
    event.preventDefault();
    event.stopPropagation();
  }
  for (const name of EVENTS[type] ?? []) addEventListener(name, stop, { capture: true, signal: ending.signal });
  return () => ending.abort();
}
