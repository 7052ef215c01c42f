import type { Reading } from '../reading.js';
import type { FrameParticles } from '../snapshot.js';
import type { Block } from '../text/blocks.js';
import type { Box } from './box.js';

/** A frame with its header's items. */
export interface DumpFrame {
  format: 'lammps' | 'xyz';
  reading: Reading;
  line: number;
  step?: number;
  time?: number;
  box?: Box;
  units?: string;
  /** False where a column says that x is unwrapped. */
  wrapped: boolean;
  /** Where there are no ids: a hash of the types, in the order of the rows. */
  typeOrder?: number;
  rows: FrameParticles;
}

export interface FrameParser {
  /** The frames that a block completes. */
  feed(block: Block): DumpFrame[];
  /** Those that were held back. */
  finish(): DumpFrame[];
}
