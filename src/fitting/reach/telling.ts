const LONGER = '. For longer: ';

/** Steps that tell of a short way to do a little of something, and then of a way to keep it up. */
export const bothWays = (short: string, long: string): string => short + LONGER + long;

export const waysIn = (steps: string): [short: string, long?: string] => steps.split(LONGER) as [string, string?];
