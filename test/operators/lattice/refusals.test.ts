import { lastValueFrom } from 'rxjs';
import { gap, rowShare, ssep1d } from 'tracerflow';
import { expect, test } from 'vitest';

test('a measurement that has no meaning is refused by name', async () => {
  await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(gap()))).rejects.toThrow(/gap needs two tracers/);
  await expect(lastValueFrom(ssep1d({}, { time: 1 }).pipe(rowShare()))).rejects.toThrow(/rowShare needs .* rows/);
});
