import type { Plain } from '../../profile/tree.js';
import type { Schema } from './schema.js';

// What the plus and minus beside a setting do.

const TIMES = [
  0, 10, 20, 30, 40, 50, 75, 100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 1000, 1200, 1500, 2000, 2500, 3000, 4000,
  5000, 6000, 8000, 10_000, 15_000, 20_000, 30_000, 60_000,
];
const SIZES = [
  0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 10, 20,
  50, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1200, 1500, 2000, 3000, 5000,
];
const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, min: 60_000 };

export function millisecondsIn(value: Plain | undefined): number | undefined {
  const [, amount, unit = 'ms'] = /^([\d.,]+) ?(ms|s|min)?$/.exec(String(value).toLowerCase()) ?? [];
  return amount === undefined ? undefined : Number(amount.replace(',', '.')) * (UNITS[unit] ?? 1);
}

const along = (ladder: readonly number[], from: number, by: number): number =>
  (by > 0 ? ladder.find((rung) => rung > from) : ladder.findLast((rung) => rung < from)) ?? from;

/** What a description gives as the usual value, if that is one word. */
export const usualIn = ({ description = '' }: Schema): string | undefined =>
  /Default: (\S+?)\.?$/.exec(description)?.[1];

export function stepTime(schema: Schema, value: Plain | undefined, by: number): Plain {
  const ms = along(
    TIMES,
    millisecondsIn(value ?? usualIn(schema)) ?? (value === 'never' ? Number.POSITIVE_INFINITY : 0),
    by,
  );
  if (!Number.isFinite(ms)) return 'never';
  return ms === 0 ? 0 : ms < 1000 ? `${ms}ms` : `${ms / 1000}s`;
}

export function stepNumber(schema: Schema, value: Plain | undefined, by: number): number {
  const { minimum = Number.NEGATIVE_INFINITY, maximum = Number.POSITIVE_INFINITY, type } = schema;
  const from = Number(value ?? usualIn(schema)) || 0;
  const ladder = [
    ...SIZES.slice(1)
      .map((size) => -size)
      .reverse(),
    ...SIZES,
  ];
  return Math.max(minimum, Math.min(maximum, type === 'integer' ? Math.round(from) + by : along(ladder, from, by)));
}
