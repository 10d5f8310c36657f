/** What one Backspace removes: a character as the reader sees it, where the browser can tell. */
function characters(text: string): string[] {
  return Intl.Segmenter ? [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment) : [...text];
}

/**
 * The typing that turns `before` into `after`. Phone keyboards report no keys, and rewrite whole words as they
 * correct them, so the box is compared with what it held.
 */
export function editBetween(before: string, after: string): { erase: number; text: string } {
  const [old, now] = [characters(before), characters(after)];
  let same = 0;
  while (same < old.length && old[same] === now[same]) same++;
  return { erase: old.length - same, text: now.slice(same).join('') };
}
