// Kept free of Node's modules, for the dashboard.

/** A name as the start of a sentence: `quick_save` is "Quick save". */
export const titled = (name: string): string =>
  name.replaceAll('_', ' ').replace(/^./u, (first) => first.toUpperCase());

export const seconds = (ms: number): string => `${Number((ms / 1000).toFixed(ms < 9950 ? 1 : 0))} s`;
