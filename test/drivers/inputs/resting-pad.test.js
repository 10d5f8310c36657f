import { VirtualScheduler } from 'inroad/testing';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { pollSlot } from '../../../src/drivers/inputs/gamepad/xinput-pad.ts';

/** XINPUT_GAMEPAD with A down, which is bit 0x1000 of its first word. */
const A_DOWN = Buffer.from([0, 0x10, ...Array(10).fill(0)]);

/** A pad that has just lain still for 30 s. */
function rested() {
  const scheduler = new VirtualScheduler();
  const pad = { report: Buffer.alloc(12), asked: 0, watches: [], a: [], error: undefined, scheduler };
  const read = () => ++pad.asked && pad.report;
  const watch = () => pad.watches[pad.watches.push(new Subject()) - 1];
  pad.reading = pollSlot({ xinput: { read }, watch, scheduler }, 0, 2).subscribe({
    next: ({ buttons }) => pad.a.push(buttons.a),
    error: ({ state }) => {
      pad.error = state;
    },
  });
  scheduler.advance(29_990);
  expect(pad.watches).toEqual([]);
  scheduler.advance(10);
  pad.asksIn = (ms) => {
    const before = pad.asked;
    scheduler.advance(ms);
    return pad.asked - before;
  };
  return pad;
}

test('the pad is asked until its watch has begun, and a tap that only the watch saw still counts', () => {
  const pad = rested();
  expect(pad.asksIn(80)).toBe(10);
  pad.watches[0].next('watching');
  expect(pad.asksIn(80)).toBe(0);
  pad.watches[0].next(A_DOWN);
  expect(pad.asksIn(80)).toBe(40);
  expect([pad.a, pad.watches[0].observed]).toEqual([[false, true, false], false]);
  pad.asksIn(30_000);
  expect(pad.watches).toHaveLength(2);
  pad.reading.unsubscribe();
  expect([pad.watches[1].observed, pad.scheduler.pending]).toEqual([false, 0]);
});

test.each(['complete', 'error'])('when a watch ends by %s, the pad is asked again, and no other is started', (end) => {
  const pad = rested();
  pad.watches[0].next('watching');
  pad.watches[0][end]();
  expect([pad.asksIn(79), pad.watches.length]).toEqual([10, 1]);
  pad.report = undefined;
  pad.asksIn(8);
  expect(pad.error).toBe('missing');
});
