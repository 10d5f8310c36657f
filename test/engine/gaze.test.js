import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OneEuro } from '../../src/engine/conditioning/one-euro.ts';
import { play } from '../support/engine.js';
import { sampleData } from '../support/system.js';

const rowsOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(',').map(Number));
const eyes = (settings, binding) =>
  `inputs: { eyes: { type: gazepoint } }\ncontrols: { eyes.point: ${settings} }\nbindings: { ${binding} }`;

test('One Euro matches the reference rows, alone and in the engine', (context) => {
  const rows = rowsOf(sampleData(context, 'filter/one-euro-ground-truth.csv'));
  const filter = new OneEuro(1, 0.1);
  const errors = rows.map(([time, , noisy, filtered], i) =>
    Math.abs(filter.next(noisy, time - (rows[i - 1]?.[0] ?? 0)) - filtered),
  );
  expect(rows).toHaveLength(1200);
  expect(Math.max(...errors)).toBeLessThan(0.0001);

  // The filter does not depend on where zero is, so the signal is moved onto the screen.
  const early = rows.slice(0, 50);
  const timeline = early.map(([time, , noisy]) => `${time * 1000} eyes.point ${noisy + 0.3} ${time}`).join('\n');
  const trace = play(eyes('{ smooth: { min_cutoff: 1, beta: 0.1 } }', 'eyes.point: mouse.position'), timeline).map(
    (line) => line.split(' ').map(Number),
  );
  for (const [time, , , filtered] of early) {
    expect(Math.abs(trace.findLast(([at]) => at <= time * 1000 + 0.001)[2] - 0.3 - filtered)).toBeLessThan(0.0007);
  }
});

test('smoothing settles on the true value when the input stops', () => {
  expect(
    play(eyes('{ smooth: true }', 'eyes.point: mouse.position'), '0 eyes.point 0.2 0.2\n16 eyes.point 0.25 0.2').at(-1),
  ).toMatch(/ 0\.25 0\.2$/);
});

const [FIXATION, PURSUIT, BLINK] = [1, 4, 5];

// The labels are those of the two coders of Larsson, Nyström and Stridh (2013). They start a blink up to 22 ms before
// the tracker shows any sign of it, and a dwell that falls due just then cannot be told from any other.
test.for([200, 300, 500])(
  'on the Lund recordings no dwell of %i ms fires in a blink that can be seen',
  (time, context) => {
    const folder = sampleData(context, 'gaze');
    const fired = readdirSync(folder)
      .filter((name) => name.startsWith('lund-'))
      .flatMap((name) => {
        const rows = rowsOf(join(folder, name));
        const lines = rows.map(
          ([us, x, y]) =>
            `${us / 1000} eyes.point ${x === 0 && y === 0 ? 'lost' : `${(x / 1024).toFixed(5)} ${(y / 768).toFixed(5)}`}`,
        );
        const trace = play(
          eyes(`{ dwell: { time: ${time}ms, radius: 0.04 } }`, 'eyes.point.dwell: mouse.left'),
          `${lines.join('\n')}\n${rows.at(-1)[0] / 1000} end`,
        );
        return trace
          .filter((line) => line.endsWith('down'))
          .map((line) => {
            const at = rows.findLastIndex(([us]) => us / 1000 <= Number.parseFloat(line));
            const inBlink = (row) => row.slice(3).includes(BLINK);
            expect(inBlink(rows[at]) && (rows[at][1] === 0 || inBlink(rows[at - 11]))).toBe(false);
            return rows[at].slice(3);
          });
      });
    const count = (test) => fired.filter(test).length;
    const both = count((labels) => labels.every((label) => label === FIXATION));
    const either = count((labels) => labels.includes(FIXATION));
    const pursuit = count((labels) => !labels.includes(FIXATION) && labels.includes(PURSUIT));
    console.log(
      `${time} ms: ${fired.length} dwells; in a fixation for both coders ${both}, for either ${either}; otherwise in pursuit ${pursuit}; at the onset of a blink ${count((labels) => labels.includes(BLINK))}`,
    );
    expect(fired.length).toBeGreaterThan(0);
    if (time >= 300) expect(count((labels) => labels.includes(BLINK))).toBe(0);
  },
);
