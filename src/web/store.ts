import { useEffect, useState } from 'preact/hooks';

/** A value that several parts of the page follow. */
export class Store<T> {
  readonly #followers = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    this.value = value;
    for (const follower of [...this.#followers]) follower(value);
  }

  /** Gives what stops it. */
  follow(follower: (value: T) => void): () => void {
    this.#followers.add(follower);
    return () => void this.#followers.delete(follower);
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, redraw] = useState<object>();
  const drawn = store.value;
  useEffect(() => {
    if (drawn !== store.value) redraw({});
    return store.follow(() => redraw({}));
  }, [store]);
  return drawn;
}
