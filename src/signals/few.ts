/**
 * A set for the handful of things that are held at once, oldest first. A Set that is filled and emptied at every press
 * keeps making new tables.
 */
export class Few<T> {
  size = 0;
  readonly #items: T[] = [];

  has(item: T): boolean {
    return this.#indexOf(item) >= 0;
  }

  /** Adds or removes an item, and says whether that changed anything. */
  set(item: T, present: boolean): boolean {
    const items = this.#items;
    const index = this.#indexOf(item);
    if (index >= 0 === present) return false;
    if (present) items[this.size++] = item;
    else {
      this.size--;
      for (let i = index; i < this.size; i++) items[i] = items[i + 1] as T;
    }
    return true;
  }

  /** Empties it, and gives what it had. */
  takeAll(): T[] {
    const all = this.#items.slice(0, this.size);
    this.size = 0;
    return all;
  }

  #indexOf(item: T): number {
    for (let i = this.size - 1; i >= 0; i--) if (this.#items[i] === item) return i;
    return -1;
  }
}
