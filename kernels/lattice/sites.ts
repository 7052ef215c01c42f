// Loads and lists the configuration. Outside the kernel it is a list of sites, x × width + y − 1: the tracers', the
// bath's and, if they are the movers, the holes'.

import { BLOCKED, HAS_TRACER, IS_SIDE, OFF_LATTICE } from './memory';
import {
  cells,
  fixed,
  holesMove,
  ids,
  indexed,
  moverCount,
  movers,
  particles,
  sites,
  stride,
  tracerCount,
  tracers,
  width,
} from './system';

const PRESSURE_SITE = -1;

/** The particle on the pressure site, or 0. */
export let occupant = 0;

// @inline
export function setOccupant(particle: i32): void {
  occupant = particle;
}

/** Whether a cell that is not fixed holds a bath particle. */
// @inline
export function holdsBath(cell: i32): bool {
  return bool(load<u8>(BLOCKED + cell)) !== holesMove;
}

/** The bath's particles are numbered after the tracers, and the movers from 1. */
// @inline
export function particleOf(mover: i32): i32 {
  return mover + tracerCount - 1;
}

// @inline
function putMover(mover: i32, cell: i32): void {
  store<i32>(movers + 4 * mover, cell);
  if (indexed && cell !== OFF_LATTICE) store<i32>(ids + 4 * cell, mover);
}

/** With few tracers, this search is short beside the bath's work. */
export function findMover(cell: i32): i32 {
  const wanted = i32x4.splat(cell);
  let at = movers + 4;
  while (!v128.any_true(i32x4.eq(v128.load(at), wanted))) at += 16;
  return (i32(at - movers) >> 2) + ctz(i32x4.bitmask(i32x4.eq(v128.load(at), wanted)));
}

/** Moves the mover at one cell to another, and returns its number. */
export function relocate(from: i32, to: i32): i32 {
  const mover = indexed && from !== OFF_LATTICE ? load<i32>(ids + 4 * from) : findMover(from);
  putMover(mover, to);
  return mover;
}

function readCell(entry: i32): i32 {
  const site = load<i32>(sites + 4 * entry);
  return site === PRESSURE_SITE ? OFF_LATTICE : site + site / width;
}

function writeCell(entry: i32, cell: i32): void {
  store<i32>(sites + 4 * entry, cell === OFF_LATTICE ? PRESSURE_SITE : cell - cell / stride);
}

// @inline
function fix(cell: i32, kind: i32): void {
  store<u8>(BLOCKED + cell, 1);
  store<u8>(fixed + cell, kind);
}

function numberHoles(): void {
  let mover = 1;
  for (let cell = 0; cell < cells; cell++)
    if (load<u8>(BLOCKED + cell) && !load<u8>(fixed + cell)) putMover(mover++, cell);
  if (mover <= moverCount) putMover(mover, OFF_LATTICE);
}

/** Puts everything on its site in the list. Holes that are not listed are numbered by cell. */
export function arrange(holesListed: bool): void {
  memory.fill(BLOCKED, u8(holesMove), cells);
  memory.fill(fixed, 0, cells);
  store<u8>(fixed - 1, IS_SIDE);
  for (let cell = width; cell < cells; cell += stride) fix(cell, IS_SIDE);
  for (let tracer = 0; tracer < tracerCount; tracer++) {
    store<i32>(tracers + 4 * tracer, readCell(tracer));
    fix(readCell(tracer), HAS_TRACER);
  }
  occupant = 0;
  for (let number = 1; number <= particles; number++) {
    const particle = particleOf(number);
    const cell = readCell(particle);
    if (cell === OFF_LATTICE) occupant = particle;
    else store<u8>(BLOCKED + cell, u8(!holesMove));
    if (!holesMove) putMover(number, cell);
    else if (cell !== OFF_LATTICE) store<i32>(ids + 4 * cell, particle);
  }
  if (!holesMove) return;
  if (!holesListed) numberHoles();
  else for (let hole = 1; hole <= moverCount; hole++) putMover(hole, readCell(particleOf(particles + hole)));
}

export function listSites(): void {
  for (let tracer = 0; tracer < tracerCount; tracer++) writeCell(tracer, load<i32>(tracers + 4 * tracer));
  const beforeMovers = particleOf(holesMove ? particles : 0);
  for (let mover = 1; mover <= moverCount; mover++) writeCell(beforeMovers + mover, load<i32>(movers + 4 * mover));
  if (!holesMove) return;
  for (let cell = 0; cell < cells; cell++) if (!load<u8>(BLOCKED + cell)) writeCell(load<i32>(ids + 4 * cell), cell);
  if (occupant) writeCell(occupant, OFF_LATTICE);
}
