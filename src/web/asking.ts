import { useEffect, useState } from 'preact/hooks';
import { call } from './api.js';
import { messageOf } from './news.js';
import { Store, useStore } from './store.js';

/** Goes up whenever a profile may have changed. */
const revision = new Store(0);

export const refresh = (): void => revision.set(revision.value + 1);

interface Answer<T> {
  readonly value?: T;
  readonly error?: string;
}

/** Gets something from the service, and again whenever `again` changes. The last answer stands meanwhile. */
export function useAnswer<T>(path: string | undefined, again?: unknown): Answer<T> {
  const [answer, set] = useState<Answer<T> & { readonly path?: string }>({});
  useEffect(() => {
    let current = true;
    if (path !== undefined)
      call<T>(path).then(
        (value) => current && set({ path, value }),
        (error: unknown) => current && set({ path, error: messageOf(error) }),
      );
    return () => {
      current = false;
    };
  }, [path, again]);
  return answer.path === path ? answer : {};
}

/** As `useAnswer`, for something that changes when a profile does. */
export const useFresh = <T>(path: string | undefined): Answer<T> => useAnswer<T>(path, useStore(revision));
