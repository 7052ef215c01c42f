import { lastValueFrom } from 'rxjs';
import { disks, measure, warmUp } from 'tracerflow';

export const run = async (params, time, measurements) =>
  (await lastValueFrom(disks(params, { seed: 1, time }).pipe(warmUp(2e3), measure(measurements)))).measurements;
export const sum = (rows) => rows.reduce((total, { value }) => total + value, 0);
