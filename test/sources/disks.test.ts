import { describe, expect, it } from 'vitest';
import { clear, expectExact, expectProfile, integral, run } from './disks/exact-results.js';

describe('exact results', () => {
  it.each([
    [2.5, 'specular'],
    [2.5, 'thermal'],
    [2.5, 'speedmap'],
    [1.8, 'specular'],
  ])('two disks in equilibrium at width %s, with %s walls', async (width, walls) => {
    const [length, h] = [6, width - 1];
    const excluded = (room) => integral((x) => 1 - clear(x, room), 0, 1);
    const free = length - 2 * excluded(h);
    const slope = (excluded(h + 1e-3) - excluded(h - 1e-3)) / 2e-3;
    // Contacts per unit time: the mean approach speed over the arcs of contact that the walls allow.
    const contacts = (4 * integral((angle) => Math.max(0, h - Math.sin(angle)), 0, Math.PI / 2)) / h ** 2;
    const measured = await run({ length, width, particles: 1, force: 0, dt: 0.2, walls }, 3e5, 12);
    expectExact(measured, {
      vx2: [1, 0.005],
      vy2: [1, 0.005],
      meanPyy: [(1 / h - slope / free) / length, 0.004],
      axialForce: [1 / length + 1 / free, 0.004],
      collisionRate: [contacts / Math.sqrt(Math.PI) / free, 0.006],
    });
    expectProfile(measured.density, (x) => clear(x, h) / free, 0.004);
    // Speedmap walls turn disks round within a step, and overtakes are read at its end.
    if (walls === 'speedmap') return;
    expectExact(measured, { crossingsPerCollision: [width > 2 ? (width - 2) ** 2 / (Math.PI * h - 2) : 0, 0.02] });
  });

  it.each([
    { integrator: 'ou', dt: 0.4, walls: 'thermal', force: 2 },
    { integrator: 'euler', dt: 0.2, walls: 'specular', force: -2 },
    { integrator: 'ou', dt: 0.5, walls: 'specular', force: 0.5, gamma: 0.1 },
  ])('the balance of forces with %o', async (settings) => {
    const { force, gamma = 2 } = settings;
    const single = await run({ length: 12, width: 2, particles: 4, ...settings }, 3e4);
    expectExact(single, { velocity: [force / gamma / 5, 0.04], velocityFromOvertakes: [force / gamma / 5, 0] });
    const wide = await run({ length: 12, width: 2.6, particles: 4, ...settings }, 3e4);
    // The two estimates differ by the wandering of the centre of mass alone.
    const wandering = Math.sqrt(2 / (gamma * 5 * 3e4));
    expect(Math.abs(wide.velocity.value - wide.velocityFromOvertakes.value)).toBeLessThan(4 * wandering);
    expect(Math.abs(wide.velocity.value - force / gamma / 5)).toBeGreaterThan(8 * wandering);
  });
});
