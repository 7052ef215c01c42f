import { lastValueFrom } from 'rxjs';
import { ensemble } from 'tracerflow';

/** The final result of an ensemble in this thread. */
export const finalOf = (model, measurements, options) =>
  lastValueFrom(ensemble({ model, measurements }, { seed: 1, ...options }));

export const ring = { length: 10, particles: 5, p: 1.6, q: 0.4, epsilon: 0 };
export const RING = '--length 10 --particles 5 --p 1.6 --q 0.4 --epsilon 0';

export const rowsAt = (rows, wanted) => rows.filter(({ time }) => time === wanted);
