// Judges what `reach` claims, from texts alone: the game as plain data, the timeline, and the simulator's trace.
// It shares no code with src/fitting.
import { parse } from 'yaml';
import { play } from './engine.js';

const ORDER = ['up', 'left', 'down', 'right'];
const SIGN = { up: '-', left: '-', down: '+', right: '+' };
const AXIS = { up: 'y', left: 'x', down: 'y', right: 'x' };
const named = (target) => (String(target).includes('.') ? target : `key.${target}`);

function sendsOf(action) {
  if (typeof action !== 'object') return { all: String(action).split('+').map(named) };
  return action.cycle ? { any: action.cycle.map(named) } : { all: action.macro.map(named), steps: true };
}

/** What each name in `reach`'s answer must send, and how. */
export function demandsOf(gameText) {
  const game = parse(gameText);
  const demands = new Map();
  const pairs = [];
  for (const [prefix, set] of [
    ['', game.actions],
    ['menus.', game.menus ?? {}],
  ]) {
    const ids = new Map();
    for (const [name, written] of Object.entries(set)) {
      const {
        directions,
        look,
        point,
        axes = 'both',
        needs = 'tap',
        optional = false,
        do: action,
      } = typeof written === 'object' ? written : { do: written };
      const own = [];
      const add = (id, demand) => demands.set(prefix + id, { ...demand, optional }) && own.push(prefix + id);
      if (action !== undefined) add(name, { ...sendsOf(action), needs });
      if (point) add(name, { needs: 'point', any: ['mouse.position', 'move x-', 'move x+', 'move y-', 'move y+'] });
      const keys = { wasd: [...'wasd'], arrows: ORDER }[directions] ?? directions;
      for (const [i, way] of directions || look ? ORDER.entries() : []) {
        if (Array.isArray(keys) ? keys[i] === 'none' : axes !== 'both' && axes !== AXIS[way]) continue;
        const analog = `${look === 'mouse' ? 'move ' : String(look ?? keys).replace('stick', '')}${AXIS[way]}${SIGN[way]}`;
        add(`${name}.${way}`, { needs: 'hold', all: [Array.isArray(keys) ? named(keys[i]) : analog] });
      }
      ids.set(name, own);
    }
    for (const [name, written] of Object.entries(set))
      for (const other of written?.with ?? [])
        for (const a of ids.get(name)) for (const b of ids.get(other) ?? [prefix + other]) pairs.push(`${a}+${b}`);
  }
  return { demands, names: [...demands.keys(), ...pairs] };
}

/** When the game had each signal, and where the pointer ended on a screen of 1920 by 1080. */
function readTrace(lines) {
  const spans = [];
  const pointer = [0.5, 0.5];
  const last = (signal) => spans.findLast((span) => span.signal === signal);
  const hold = (signal, on, time) => {
    if (on && last(signal)?.to !== Infinity) spans.push({ signal, from: time, to: Infinity });
    if (!on && last(signal)?.to === Infinity) last(signal).to = time;
  };
  const touch = (signal, time, gap) => {
    if (time - last(signal)?.to <= gap) last(signal).to = time;
    else spans.push({ signal, from: time, to: time });
  };
  for (const [at, target, a, b] of lines.map((line) => line.split(' '))) {
    const time = Number(at);
    if (target === 'mouse.move') {
      for (const [i, by] of [Number(a), Number(b)].entries()) {
        if (by) touch(`move ${'xy'[i]}${by < 0 ? '-' : '+'}`, time, 100);
        pointer[i] = Math.max(0, Math.min(1, pointer[i] + by / [1920, 1080][i]));
      }
    } else if (target === 'mouse.position') {
      touch(target, time, 100);
      pointer.splice(0, 2, Number(a), Number(b));
    } else if (target === 'mouse.wheel') touch(`mouse.wheel_${a > 0 ? 'up' : 'down'}`, time, -1);
    else if (/_[xy]$/.test(target) && target.startsWith('gamepad'))
      for (const sign of '+-') hold(target + sign, Number(`${sign}1`) * a >= 0.3, time);
    else hold(target, a === 'down' || Number(a) > 0, time);
  }
  return { spans, pointer };
}

const ROLL_GAP_MS = 50;

const wayOf = (x, y) => [y < 0 && 'up', y > 0 && 'down', x < 0 && 'left', x > 0 && 'right'].filter(Boolean).join('_');

/** Each press in a timeline, with the line at which it starts. */
function pressesOf(lines) {
  const presses = [];
  for (const [line, text] of lines.entries()) {
    const [at, control, ...words] = text.split(' ');
    const [time, value] = [Number(at), words.join(' ')];
    const open = presses.findLast((press) => press.control === control);
    if (value.endsWith('initial')) continue;
    if (control.endsWith('.move') && time - open?.to <= ROLL_GAP_MS) open.to = time;
    else if (control.endsWith('.move') || value === 'pulse')
      presses.push({ control, line, from: time, to: time, instant: true });
    else if (['up', '0', '0 0', 'lost', '0.5 0.5'].includes(value)) open.to = time;
    else presses.push({ control, line, from: time, to: Infinity, way: wayOf(...words.map(Number)) });
  }
  return presses;
}

const ms = (text, usual) => (text === undefined ? usual : Number.parseFloat(text) * (/ms$/.test(text) ? 1 : 1000));

function brokenLimits(presses, player) {
  const allowed = player.controls.map((control) => control.replace(/ [<>].*/, ''));
  return presses.flatMap(({ control, way, from, to, instant }, i) => [
    ...(allowed.includes(control) || allowed.includes(`${control}.${way}`) ? [] : [`${control} is not theirs`]),
    ...(!instant && to - from < Math.min(ms(player.shortest, 100), ms(player.longest, Infinity))
      ? [`too short at ${from}`]
      : []),
    ...(to === Infinity || to - from > ms(player.longest, Infinity) ? [`too long at ${from}`] : []),
    ...(from - presses[i - 1]?.from < ms(player.pace, 300) ? [`too soon at ${from}`] : []),
    ...(presses.filter((other) => other.from <= from && other.to > from).length > (player.together ?? 99)
      ? [`too many at ${from}`]
      : []),
  ]);
}

function brokenDemands(wanted, lines, { text, files }) {
  const end = Number(lines.at(-1).split(' ')[0]) + 5000;
  const { spans, pointer } = readTrace(play(text, `${lines.join('\n')}\n${end} end`, { files }));
  const signals = wanted.flatMap(({ all, any }) => all ?? any);
  const own = wanted.map(({ all, any, steps }) =>
    spans.filter(({ signal }) => (any ?? (steps ? all : all.slice(-1))).includes(signal)),
  );
  const faults = [
    ...spans.flatMap(({ signal }) => (signals.includes(signal) ? [] : `sends ${signal}`)),
    ...spans.flatMap(({ signal, to }) => (to >= end - 100 ? `leaves ${signal} on` : [])),
    ...wanted.flatMap(({ all = [] }) =>
      all.filter((signal) => !spans.some((span) => span.signal === signal)).map((signal) => `lacks ${signal}`),
    ),
  ];
  for (const [i, { needs, steps }] of wanted.entries()) {
    if (own[i].length === 0) faults.push('sends nothing');
    if (needs === 'point' && pointer.some((place) => Math.abs(place - 0.25) > 0.05))
      faults.push(`points at ${pointer}`);
    if (wanted.length > 1) continue;
    if (needs === 'mash' && own[i].length < 5) faults.push('is not mashed');
    if (needs === 'hold' && !steps && !own[i].some(({ from, to }) => to - from >= 2000)) faults.push('is not held');
  }
  const starts = own[1]
    ? own[0].flatMap((a) => own[1].flatMap((b) => (a.from <= b.to && b.from <= a.to ? Math.max(a.from, b.from) : [])))
    : own[0].map(({ from }) => from);
  if (starts.length === 0) faults.push('never at once');
  return { faults, start: Math.min(...starts) };
}

/** What is wrong with the answer of `reach` for a profile, whose `files` hold `game.yaml` and `me.yaml`. */
export function judge({ text, files, reach }) {
  const { demands, names } = demandsOf(files['game.yaml']);
  const { player } = parse(files['me.yaml']);
  const listed = reach.actions.map(({ action }) => action);
  if (listed.toSorted().join() !== names.toSorted().join()) return [`lists ${listed}, and not ${names}`];
  return reach.actions.flatMap(({ action, timeline, presses, ms: time }) => {
    const wanted = action.split('+').map((id) => demands.get(id));
    if (timeline === null) return wanted.some(({ optional }) => optional) ? [] : `${action}: has no way`;
    const lines = timeline.trim().split('\n');
    const made = pressesOf(lines);
    const { faults, start } = brokenDemands(wanted, lines, { text, files });
    faults.push(...brokenLimits(made, player));
    const counted = made.filter(({ from }) => from <= time).length;
    if (counted !== presses) faults.push(`takes ${counted} presses, and not ${presses}`);
    if (wanted.every(({ needs, steps }) => needs !== 'point' && !steps) && Math.abs(start - time) > 50)
      faults.push(`starts at ${start}, and not at ${time}`);
    if (player.timing === false) {
      const late = (line) =>
        made.reduce((sum, press, i) => sum + (press.line <= line ? [700, 12_000, 3100][i % 3] : 0), 0);
      const dawdled = lines.map((line, i) => line.replace(/^\S+/, (at) => Number(at) + late(i)));
      faults.push(
        ...brokenDemands(wanted, dawdled, { text, files }).faults.map((fault) => `${fault}, when they take their time`),
      );
      faults.push(...brokenLimits(pressesOf(dawdled), player));
    }
    return faults.map((fault) => `${action}: ${fault}`);
  });
}
