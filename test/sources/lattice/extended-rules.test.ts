// Several tracers, free exchange rates and side hops, against the master equation.

import { describe, test } from 'vitest';
import { expectSimulated, isQuick, steady } from './extended-rules.js';

describe.each(steady.filter(isQuick))('$name', ({ model, params, expected }) => {
  test('agrees with the reference', () => expectSimulated(model, params, expected));
});
