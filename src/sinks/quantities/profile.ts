import type { Profile } from '../../statistics/estimate.js';
import { formatNumber } from '../format.js';
import type { Named, Positions, ProfileQuantity } from './quantity.js';

/** A profile or a map of these bins, which may be a part of another quantity's. */
export function profileOf(quantity: Named & Positions, rows: Profile, theory?: Profile): ProfileQuantity {
  const isMap = rows.some(({ y }) => y !== undefined && y !== rows[0].y);
  return { ...quantity, shape: isMap ? 'map' : 'profile', rows, theory };
}

/** The tracer's row. Where y counts from a wall instead, the middle one. */
export function mainRow(profile: Profile): { y: number; bins: Profile; name: string } {
  const y = profile.some((bin) => !bin.y) ? 0 : (profile[profile.length >> 1].y as number);
  const name = y === 0 ? "along the tracer's row" : `at y = ${formatNumber(y, 3)}`;
  return { y, bins: profile.filter((bin) => (bin.y ?? 0) === y), name };
}
