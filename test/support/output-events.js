// Short ways to write what the router sends to an output.

export const down = (...targets) => targets.map((target) => ({ kind: 'button', target, down: true }));
export const up = (...targets) => targets.map((target) => ({ kind: 'button', target, down: false }));
export const tap = (target) => [...down(target), ...up(target)];
export const move = (dx, dy) => [{ kind: 'motion', target: 'mouse.move', dx, dy }];
export const place = (x, y) => [{ kind: 'position', target: 'mouse.position', x, y }];
export const notch = (side) => [{ kind: 'notch', target: `mouse.wheel_${side}` }];
export const level = (target, value) => [{ kind: 'level', target, value }];
export const text = (typed) => [{ kind: 'text', target: 'key.text', text: typed }];

/** Bytes as the vendors' manuals print them: `57 AB 00`. */
export const spaced = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .toUpperCase()
    .replace(/(..)(?=.)/g, '$1 ');
