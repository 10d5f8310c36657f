// Kept free of Node's modules, for the dashboard.

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly file: string;
  /** From 1. */
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** The line itself. */
  readonly excerpt: string;
  readonly cause: string;
  readonly fix: string;
}

/** The cause and its fix as one sentence, or as two if they were written as two. */
export function explain({ cause, fix }: Pick<Problem, 'cause' | 'fix'>): string {
  return /[.?!]$/.test(cause) ? `${cause} ${fix}` : `${cause}: ${fix}`;
}
