/** The most of its time that the page spends drawing what can wait. The game needs the rest. */
const SHARE = 0.1;
const LONGEST_REST_MS = 250;

/** Gives a function that asks for `draw`. The longer drawing takes, the less often it is done; in a hidden tab, never. */
export function paced(draw: () => void): () => void {
  let state: 'ready' | 'asked' | 'resting' | 'wanted' = 'ready';

  function rested(): void {
    const wanted = state === 'wanted';
    state = 'ready';
    if (wanted) ask();
  }

  function ask(): void {
    if (state === 'resting') state = 'wanted';
    if (state !== 'ready') return;
    state = 'asked';
    requestAnimationFrame(() => {
      const start = performance.now();
      state = 'resting';
      // This timer runs once the browser has laid out and painted the frame.
      setTimeout(() => setTimeout(rested, Math.min((performance.now() - start) * (1 / SHARE - 1), LONGEST_REST_MS)));
      draw();
    });
  }

  return ask;
}
