import { lastValueFrom } from 'rxjs';
import * as f from 'tracerflow';

for (const time of [1e6, 1e7]) {
  const r = await lastValueFrom(
    f
      .ssep1d({ length: 12, particles: 5, p: 1.9, q: 0.1, pSwap: 0.1, qSwap: 1.9, tracers: 2 }, { seed: 1, time })
      .pipe(f.warmUp(1e3), f.diffusion()),
  );
  console.log(r);
}
