import { Store } from './store.js';

export interface News {
  readonly text: string;
  readonly failed?: boolean;
  /** Takes back what the text tells of. */
  undo?(): Promise<unknown>;
}

/** How the last thing that the player asked for went. It is shown where it cannot be scrolled away from. */
export const news = new Store<News | undefined>(undefined);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

let requests = 0;

/** Runs what the player has asked for, and tells them what it resolves to, if that is news, or why it failed. */
export async function attempt(work: () => Promise<unknown>): Promise<void> {
  const request = ++requests;
  news.set(undefined);
  try {
    const said = await work();
    const told = typeof said === 'string' ? { text: said } : isNews(said) ? said : undefined;
    // A slow request that went well must not wipe what a later one has said.
    if (told && request === requests) news.set(told);
  } catch (error) {
    news.set({ text: messageOf(error), failed: true });
  }
}

const isNews = (said: unknown): said is News => typeof said === 'object' && said !== null && 'undo' in said;

// News is of the page that the player is leaving.
addEventListener(
  'click',
  ({ target }) => target instanceof Element && target.closest('a[href^="#"]') && news.set(undefined),
);
