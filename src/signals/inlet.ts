import { Observable, type Subscriber } from 'rxjs';

/** A Subject for one subscriber, at a fraction of the cost of each value. Values before the subscription are dropped. */
export class Inlet<T> {
  #subscriber: Subscriber<T> | undefined;

  readonly values = new Observable<T>((subscriber) => {
    this.#subscriber = subscriber;
  });

  next(value: T): void {
    this.#subscriber?.next(value);
  }

  complete(): void {
    this.#subscriber?.complete();
  }
}
