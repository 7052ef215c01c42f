// A user's program, which runs under Node as it is and in a browser once it is bundled.
import { lastValueFrom } from 'rxjs';
import * as library from 'tracerflow';
import { predict } from 'tracerflow/theory';

const { defineLattice, density, disks, measure, rate, ssep1d, ssep2d, toTable, velocity, warmUp } = library;

const options = { seed: 7, time: 300 };
const small = { length: 21, width: 3, particles: 20 };
const own = defineLattice({
  name: 'own',
  params: { length: 21, width: 3 },
  counts: { T: 1, o: 20 },
  rules: { 'T. -> .T': { right: 2 }, 'o. -> .o': (at) => (at(-1) === 'o' ? 0.5 : 1), '. -> o': 0.1, 'o -> .': 0.2 },
});
const SOURCES = [
  own({}, options),
  ssep1d({ length: 40, particles: 20 }, options),
  ssep2d({ ...small, tracers: 2 }, options),
  disks({ length: 40, particles: 20 }, options),
  disks({ length: 40, particles: 20, walls: 'speedmap' }, { ...options, onWarning() {} }),
];

/** What must be the same to the bit, and what goes through `Math`, whose last bit differs between engines. */
export async function numbers() {
  const [exact, close] = [[], [predict('ssep2d', small).measurements.velocity.value]];
  for (const source of SOURCES) {
    const measurements = {
      v: velocity(),
      sharp: velocity({ sharpen: true }),
      n: density(),
      own: rate(({ time }) => time < 200),
    };
    const result = await lastValueFrom(source.pipe(warmUp(30), measure(measurements)));
    const { v, sharp, n, own } = result.measurements;
    const ahead = toTable(n).filter((row) => row.x > 0);
    exact.push({ events: result.events, v: v.value, own: own.value, ahead: ahead.select('x', 'value').toCSV() });
    close.push(v.error, sharp.value, sharp.error, n[0].error);
  }
  return { exact, close, names: Object.keys(library).sort() };
}

export function refusal() {
  try {
    library.replay('run.log');
  } catch (error) {
    return error instanceof library.InputError && error.message;
  }
}
