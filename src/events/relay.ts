import { Observable, type Observer, type OperatorFunction, Subject, type Subscriber, takeUntil } from 'rxjs';

/** Emits all that a generator yields for each value. `mergeMap` does the same, at the price of a subscription each time. */
export function yielding<In, Out>(generate: (value: In) => Iterable<Out>): OperatorFunction<In, Out> {
  return (source) =>
    new Observable<Out>((subscriber) => {
      const next = (value: In): void => {
        try {
          for (const item of generate(value)) {
            subscriber.next(item);
            if (subscriber.closed) return;
          }
        } catch (error) {
          subscriber.error(error);
        }
      };
      relay(source, subscriber, {
        next,
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      });
    });
}

/** Subscribes so that even a source which emits at once stops when `subscriber` leaves. */
export function relay<Value>(
  source: Observable<Value>,
  subscriber: Subscriber<never>,
  observer: Observer<Value>,
): void {
  const left = new Subject<void>();
  subscriber.add(() => left.next());
  source.pipe(takeUntil(left)).subscribe(observer);
}
