/**
 * Makes the memory reach `end`. Growing it, even by nothing, detaches its buffer, and from then on V8 checks every
 * typed array in the process on each access. The build starts each module with enough for the usual systems.
 */
export function reserve(end: usize): void {
  const missingPages = i32(end >> 16) + 1 - memory.size();
  if (missingPages > 0) memory.grow(missingPages);
}
