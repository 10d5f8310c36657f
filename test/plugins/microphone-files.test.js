import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { UserError } from 'inroad';
import { describe, expect, test } from 'vitest';
import { Listener } from '../../plugins/microphone/listener.ts';
import { decodeWav } from '../../plugins/microphone/sound/wav.ts';
import { VoiceFile } from '../../plugins/microphone/voice-file.ts';
import { commandsOf, said, silence, wavFile } from '../support/microphone.js';
import { tempFolder } from '../support/system.js';

function chunk(id, body, size = body.length) {
  const head = Buffer.from(`${id}....`);
  head.writeUInt32LE(size, 4);
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)]);
}

/** WAVEFORMATEX, or WAVEFORMATEXTENSIBLE, as in Windows' mmreg.h. */
function wav({ tag = 1, bits = 16, channels = 1, rate = 16_000, extensible = false, size }, data) {
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : tag, 0);
  format.writeUInt16LE(channels, 2);
  format.writeUInt32LE(rate, 4);
  format.writeUInt16LE(bits, 14);
  if (extensible) format.writeUInt16LE(tag, 24);
  const chunks = [chunk('LIST', Buffer.from('odd')), chunk('fmt ', format), chunk('data', Buffer.from(data), size)];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

describe('a WAV file', () => {
  test.each([
    ['8 bits', { bits: 8 }, [0xc0, 0x40], [0.5, -0.5]],
    ['16 bits', {}, [0, 0x40, 0, 0xc0], [0.5, -0.5]],
    ['24 bits', { bits: 24 }, [0, 0, 0x40, 0, 0, 0xc0], [0.5, -0.5]],
    ['32 bits, extensible', { bits: 32, extensible: true }, [0, 0, 0, 0x40, 0, 0, 0, 0xc0], [0.5, -0.5]],
    ['floats, extensible', { tag: 3, bits: 32, extensible: true }, Float32Array.of(0.5, NaN, -9).buffer, [0.5, 0, -1]],
    ['doubles', { tag: 3, bits: 64 }, Float64Array.of(0.5, -0.5).buffer, [0.5, -0.5]],
    // The ends of the tables in ITU-T G.711.
    ['A-law', { tag: 6, bits: 8 }, [0xaa, 0x2a, 0xd5], [4032 / 4096, -4032 / 4096, 1 / 4096]],
    ['µ-law', { tag: 7, bits: 8 }, [0x80, 0x00, 0xfe], [8031 / 8192, -8031 / 8192, 2 / 8192]],
    ['two channels', { channels: 2 }, [0, 0x40, 0, 0], [0.25]],
    ['a length that a pipe left unknown', { size: 0xffff_ffff }, [0, 0x40], [0.5]],
  ])('may have %s', (_, format, data, samples) => {
    expect([...decodeWav(wav(format, data), 'a.wav')]).toEqual(samples);
  });

  test.each([8000, 11_025, 44_100, 96_000])('at %i Hz keeps a tone, and gains none from above 8 kHz', (rate) => {
    const tone = (hz, at) => 0.4 * Math.sin(2 * Math.PI * hz * at);
    const sample = (_, i) => tone(1000, i / rate) + (rate > 24_000 ? tone(11_000, i / rate) : 0);
    const read = decodeWav(
      wav({ tag: 3, bits: 32, rate }, Float32Array.from({ length: rate / 25 }, sample).buffer),
      '',
    );
    expect(read).toHaveLength(640);
    for (let i = 100; i < 540; i += 7) expect(read[i]).toBeCloseTo(tone(1000, i / 16_000), 2);
  });

  test('that is damaged gives sound or a refusal', () => {
    const damage = fc.array(fc.tuple(fc.nat(90), fc.constantFrom(0, 1, 3, 8, 0x7f, 0xfe, 0xff)), { maxLength: 6 });
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 64 }),
        fc.boolean(),
        damage,
        fc.nat(400),
        (data, extensible, edits, end) => {
          const file = wav({ extensible }, data);
          for (const [at, byte] of edits) file[at] = byte;
          try {
            expect(decodeWav(file.subarray(0, end), 'a.wav').every((sample) => Math.abs(sample) < 2)).toBe(true);
          } catch (error) {
            expect(error).toBeInstanceOf(UserError);
          }
        },
      ),
    );
  });

  test('of the wrong kind or size is refused with what to do', async () => {
    const folder = tempFolder({
      'song.mp3': 'ID3 and so on',
      'packed.wav': wav({ tag: 0x11, bits: 4 }, [1, 2]),
      'long.wav': wav({ bits: 8, rate: 8000 }, Buffer.alloc(8000 * 301)),
      'huge.wav': '',
    });
    truncateSync(join(folder, 'huge.wav'), 65 * 2 ** 20);
    const read = (name) => commandsOf({}).read(join(folder, name));
    await expect(read('song.mp3')).rejects.toThrow(/song.mp3 is not a WAV file. Save it as/);
    await expect(read('packed.wav')).rejects.toThrow(/cannot be read. Save it as/);
    await expect(read('long.wav')).rejects.toThrow(/5 minutes. Cut it/);
    await expect(read('huge.wav')).rejects.toThrow(/larger than the limit of 64 MB/);
    expect(await commandsOf({}).read(silence(0))).toEqual([[]]);
  });
});

describe('the file of taught words', () => {
  async function taught() {
    const commands = commandsOf({ words: ['jump'] });
    await commands.learn('jump', ...[1, 2, 3].map((take) => said('aiu', take)));
    const path = join(commands.home, 'data', 'microphone', 'voice.json');
    return { ...commands, path, stored: JSON.parse(readFileSync(path, 'utf8')) };
  }

  test('of the first version, written by hand, is read', () => {
    const row = (byte) => Buffer.alloc(21, byte).toString('base64');
    const examples = [{ word: 'jump', hiss: 1, hum: 2, pause: 3, room: row(0), rows: row(200) + row(180) }];
    const text = JSON.stringify({ version: 1, examples, pitch: [-20, -10] });
    const { words, ranges } = new VoiceFile(tempFolder({ 'data/microphone/voice.json': text })).read();
    expect(words.get('jump')).toMatchObject([{ hiss: 1, hum: 2, pause: 3 }]);
    expect(words.get('jump')[0].rows.map((bands) => bands[20])).toEqual([1, Math.fround(0.1)]);
    expect(ranges.pitch).toEqual([-20, -10]);
  });

  test("is shared by a player's profiles, and not with another player", async () => {
    const { home } = await taught();
    expect(await commandsOf({ words: ['run', 'jump'] }, home).read(said('aiu'))).toEqual([['jump']]);
    expect(await commandsOf({ words: ['run'] }, home).read(said('aiu'))).toEqual([[]]);
    expect(await commandsOf({ words: ['jump'], player: 'Sam' }, home).read(said('aiu'))).toEqual([[]]);
  });

  test('keeps its whole examples when it is cut short, and a copy', async () => {
    const { path, read, warnings } = await taught();
    const cut = readFileSync(path, 'utf8').slice(0, -200);
    writeFileSync(path, cut);
    expect(await read(said('aiu'))).toEqual([['jump']]);
    expect(warnings).toEqual([expect.stringMatching(/was damaged.*Teach again/)]);
    expect(readFileSync(/kept as (\S+)\. /.exec(warnings[0])[1], 'utf8')).toBe(cut);
  });

  test('from a newer Inroad is left as it is', async () => {
    const text = '{ "version": 2, "examples": { "kept": "another way" } }';
    const home = tempFolder({ 'data/microphone/voice.json': text });
    const { learn, read, warnings } = commandsOf({ words: ['jump'] }, home);
    await expect(learn('jump', said('aiu'))).rejects.toThrow(/newer Inroad.*Update Inroad/);
    expect(await read(said('aiu'))).toEqual([[]]);
    expect(warnings).toEqual([expect.stringContaining('newer Inroad')]);
    expect(readFileSync(join(home, 'data', 'microphone', 'voice.json'), 'utf8')).toBe(text);
  });

  test('never stops a start, whatever a field holds', async () => {
    const { path, home, stored } = await taught();
    const field = fc.constantFrom('word', 'room', 'rows', 'hiss', 'pause', 'examples', 'pitch', 'loudness');
    fc.assert(
      fc.property(field, fc.jsonValue({ maxDepth: 1 }), (name, value) => {
        const examples = [{ ...stored.examples[0], [name]: value }];
        writeFileSync(path, JSON.stringify({ ...stored, examples, [name]: value }));
        const listener = new Listener({ words: ['jump'] });
        listener.know(new VoiceFile(home).read());
        expect(Object.values(listener.waits).every(Number.isFinite)).toBe(true);
      }),
      { numRuns: Number(process.env.RUNS ?? 40) },
    );
  });

  test('is all that learning leaves, and is not made by a learning that fails', async () => {
    const { path } = await taught();
    expect(readdirSync(dirname(path))).toEqual(['voice.json']);
    const { learn, home } = commandsOf({ words: ['jump'] });
    await expect(learn('jump', said('aiu'), join(home, 'absent.wav'))).rejects.toThrow(/There is no file/);
    await expect(learn('jump', wavFile(silence(1)))).rejects.toThrow(/was not learnt/);
    await expect(learn('jmup', said('aiu'))).rejects.toThrow(/did you mean jump/);
    await expect(learn('hiss', said('aiu'))).rejects.toThrow(/is a sound/);
    expect(existsSync(join(home, 'data'))).toBe(false);
  });
});
