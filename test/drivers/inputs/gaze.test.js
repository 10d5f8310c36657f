import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkContract, hex, openScripted } from 'inroad/testing';
import { describe, expect, test } from 'vitest';
import { eventFault } from '../../../src/drivers/faults.ts';
import { eyetribe } from '../../../src/drivers/inputs/gaze/eyetribe.ts';
import { gazepoint } from '../../../src/drivers/inputs/gaze/gazepoint.ts';
import { opentrack } from '../../../src/drivers/inputs/opentrack.ts';
import { cut, noise, pieceSizes } from '../../support/streams.js';
import { sampleData } from '../../support/system.js';
import { about, holdSystemTime } from '../../support/system-time.js';

const gaze = (bench) => bench.take().map(({ kind, x, y }) => (kind === 'lost' ? kind : [x, y]));

describe.each([gazepoint, eyetribe, opentrack])('$type', (driver) => {
  test('keeps the contract', () => {
    expect(checkContract(driver)).toEqual([]);
  });

  test('stays on this computer unless the user consents', () => {
    expect(openScripted(driver).wire.opened).toMatchObject([{ host: '127.0.0.1' }]);
    expect([driver.consent({}), driver.consent({ host: 'tracker.example' }).length]).toEqual([[], 1]);
  });

  test('noise moves nothing', () => {
    fc.assert(
      fc.property(noise(), fc.uint8Array({ minLength: 48, maxLength: 48 }), (bytes, datagram) => {
        const bench = openScripted(driver);
        bench.wire.receive(bytes);
        bench.wire.receive(datagram.with(7, 0x7f));
        expect(bench.take()).toEqual([]);
      }),
    );
  });
});

describe('gazepoint', () => {
  test('asks for the best point and the time, and last for data', () => {
    expect(String(Buffer.concat(openScripted(gazepoint).wire.written))).toBe(
      '<SET ID="ENABLE_SEND_POG_BEST" STATE="1" />\r\n<SET ID="ENABLE_SEND_TIME" STATE="1" />\r\n<SET ID="ENABLE_SEND_DATA" STATE="1" />\r\n',
    );
  });

  test.each([
    ['between fixations', 'FPOGX="0.6" FPOGV="0" BPOGX="0.75" BPOGY="0.37" BPOGV="1"', [[0.75, 0.37]]],
    ['off the screen, in any order', 'BPOGV="1" BPOGY="1.1" BPOGX="-0.069"', [[-0.069, 1.1]]],
    ['a blink', 'BPOGX="0.5" BPOGY="0.5" BPOGV="0"', ['lost']],
    ['a damaged number', 'BPOGX="" BPOGY="0.5" BPOGV="1"', ['lost']],
    ['a record without the best point', 'CNT="1"', []],
  ])('reads %s', (_, attributes, expected) => {
    const bench = openScripted(gazepoint);
    bench.wire.receive(`<REC ${attributes} />\r\n`);
    expect(gaze(bench)).toEqual(expected);
  });

  test('eyes that have been lost for five seconds are away until they are seen again', () => {
    const bench = openScripted(gazepoint);
    const stream = (valid, ms) => {
      for (let spent = 0; spent < ms; spent += 100) {
        bench.wire.receive(`<REC BPOGX="0.5" BPOGY="0.5" BPOGV="${valid}" />\r\n`);
        bench.time.advance(100);
      }
      return [bench.health().state, bench.health().away === true];
    };
    expect([stream(1, 100), stream(0, 4000), stream(1, 100), stream(0, 4900)]).toEqual(
      Array(4).fill(['connected', false]),
    );
    expect(stream(0, 200)).toEqual(['connected', true]);
    expect(stream(1, 100)).toEqual(['connected', false]);
  });

  test('samples that were read late have their ages, from a time in seconds', () => {
    const [bench, clock] = [openScripted(gazepoint), holdSystemTime()];
    const sample = (time, valid) => `<REC TIME_TICK="9" TIME="${time}" BPOGX="0.5" BPOGY="0.5" BPOGV="${valid}" />\r\n`;
    bench.wire.receive(sample('12.000', 1));
    clock.now = 300;
    bench.wire.receive(sample('12.100', 1) + sample('12,250', 0) + sample('12.300', 1));
    expect(bench.take().map(({ age }) => age)).toEqual([undefined, about(200), about(50), undefined]);
  });

  test("reads every sample of a real server's stream, cut anywhere", (context) => {
    const stream = readFileSync(sampleData(context, 'gaze/gazepoint-stream.txt'));
    const check = (sizes) => {
      const bench = openScripted(gazepoint);
      for (const piece of cut(stream, sizes)) bench.wire.receive(piece);
      const points = gaze(bench);
      expect([points.length, points[0], points.includes('lost')]).toEqual([312, [0.58249, 0.42488], false]);
      bench.time.advance(500);
      expect(bench.health().state).toBe('missing');
    };
    fc.assert(fc.property(pieceSizes, check), { numRuns: 5 });
  });
});

describe('eyetribe', () => {
  const READY = { screenresw: 1920, screenresh: 1080, iscalibrated: true, trackerstate: 0 };
  const CENTRE = { state: 7, avg: { x: 960, y: 540 }, raw: { x: 480, y: 270 } };

  function open(options) {
    const bench = openScripted(eyetribe, options);
    const send = (message) => bench.wire.receive(`${JSON.stringify({ category: 'tracker', ...message })}\n`);
    const give = (values) => send({ request: 'get', statuscode: 200, values });
    return { ...bench, send, give, asked: () => bench.wire.written.splice(0).map((line) => JSON.parse(line)) };
  }

  test("divides pixels by the screen's size once it is known, and takes a lost sample for no corner", () => {
    const bench = open();
    bench.give({ frame: CENTRE });
    bench.give(READY);
    bench.give({ frame: CENTRE });
    bench.give({ frame: { state: 16, avg: { x: 0, y: 0 } } });
    expect(gaze(bench)).toEqual([[0.5, 0.5], 'lost']);
  });

  test('a frame that was read late has its age, from a time in ms', () => {
    const [bench, clock] = [open(), holdSystemTime()];
    bench.give({ ...READY, frame: { ...CENTRE, time: 7000 } });
    clock.now = 300;
    bench.give({ frame: { ...CENTRE, time: 7100 } });
    bench.give({ frame: CENTRE });
    expect(bench.take().map(({ age }) => age)).toEqual([undefined, about(200), undefined]);
  });

  test('can give the raw point', () => {
    const bench = open({ smoothed: false });
    bench.give({ ...READY, frame: CENTRE });
    expect(gaze(bench)).toEqual([[0.25, 0.25]]);
  });

  test('asks once more, without push, if the server refuses it', () => {
    const bench = open();
    expect(bench.asked()[0]).toEqual({ category: 'tracker', request: 'set', values: { push: true, version: 1 } });
    bench.send({ request: 'set', statuscode: 400 });
    bench.send({ request: 'set', statuscode: 400 });
    expect(bench.asked()).toEqual([{ category: 'tracker', request: 'set', values: { version: 1 } }]);
  });

  test.each([
    [undefined, 12],
    [1000, 3],
    [0, 0],
  ])('with a heartbeat interval of %s, beats %i times in 3 s', (heartbeatinterval, beats) => {
    const bench = open();
    bench.asked();
    bench.give({ heartbeatinterval });
    bench.time.advance(3000);
    expect(bench.asked()).toEqual(Array(beats).fill({ category: 'heartbeat' }));
  });

  test('says what is wrong with the tracker until a notice brings better news', () => {
    const bench = open();
    bench.give({ ...READY, trackerstate: 3 });
    bench.time.advance(2000);
    expect(bench.health().message).toMatch(/USB 3/);
    bench.give({ trackerstate: 0, iscalibrated: false, frame: CENTRE });
    expect([bench.health().message, gaze(bench)]).toEqual([expect.stringMatching(/not calibrated/), []]);
    bench.asked();
    bench.send({ statuscode: 801 });
    expect(bench.asked()[0].values).toContain('screenresw');
    bench.give({ ...READY, screenresw: 3840, frame: CENTRE });
    expect(gaze(bench)).toEqual([[0.25, 0.5]]);
  });

  test('no JSON makes it fail or send a faulty event', () => {
    const any = fc.jsonValue({ maxDepth: 1 });
    const frame = fc.record({ state: fc.oneof(fc.nat(31), any), avg: fc.oneof(fc.record({ x: any, y: any }), any) });
    const values = fc.record(
      { frame, screenresw: any, trackerstate: any, heartbeatinterval: any },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(values, any)), (messages) => {
        const bench = open();
        for (const message of [READY, ...messages]) bench.give(message);
        expect(bench.wire.isOpen).toBe(true);
        expect(bench.events.flatMap((event) => eventFault(event, eyetribe.controls()) ?? [])).toEqual([]);
      }),
    );
  });
});

describe('opentrack', () => {
  // x 1.5, y -2, z 0, yaw 30, pitch -10, roll 0
  const POSE = hex(
    '000000000000F83F 00000000000000C0 0000000000000000 0000000000003E40 00000000000024C0 0000000000000000',
  );

  function repeat(bench, datagram, ms) {
    for (let time = 0; time <= ms; time += 100) {
      bench.wire.receive(datagram);
      bench.time.advance(100);
    }
  }

  test('10 cm and 30 degrees read as 1, and down is positive', () => {
    const bench = openScripted(opentrack);
    bench.wire.receive(POSE);
    expect(bench.take()[0].values).toEqual({ x: 0.15, y: 0.2, z: 0, yaw: 1, pitch: 1 / 3, roll: 0 });
  });

  test('the full scale can be set, and is not a limit', () => {
    const bench = openScripted(opentrack, { degrees: 20, centimetres: 2 });
    bench.wire.receive(POSE);
    expect(bench.take()[0].values).toMatchObject({ x: 0.75, yaw: 1.5 });
  });

  test('silence is a disconnect, and so is a frozen pose until it moves, unless it is centred', () => {
    const bench = openScripted(opentrack);
    repeat(bench, POSE, 4900);
    expect(bench.health().state).toBe('connected');
    repeat(bench, POSE, 0);
    expect(bench.health().message).toMatch(/lost the face/);
    repeat(bench, Buffer.alloc(48), 9000);
    expect(bench.health().state).toBe('connected');
    bench.time.advance(500);
    expect(bench.health().message).toMatch(/UDP over network/);
  });
});
