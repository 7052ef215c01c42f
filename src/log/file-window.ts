import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { fileError } from '../errors.js';

export const WINDOW_BYTES = 2 ** 21;
/** Room before a window for the end of the last one, so that a record across the two lies in one piece. */
const OVERLAP_BYTES = 2 ** 20;

/** A moving view of a file. When reading ahead, the next window is fetched while the caller works on this one. */
export class FileWindow {
  private view: Buffer = Buffer.alloc(0);
  private offset = 0;
  private buffers: Buffer[] = [Buffer.alloc(0), Buffer.alloc(0)];
  /** The bytes that follow the view, arriving in the other buffer. */
  private coming?: Promise<number>;

  constructor(
    private readonly path: string,
    private readonly file: FileHandle,
  ) {}

  /** Up to `length` bytes, valid until the next call. */
  async read(offset: number, length: number, ahead = false): Promise<Buffer> {
    const end = this.offset + this.view.length;
    if (offset < this.offset || offset + length > end) {
      const kept = end - offset;
      const arrived = await this.coming;
      this.buffers.reverse();
      if (
        arrived !== undefined &&
        offset >= this.offset &&
        kept >= 0 &&
        kept <= OVERLAP_BYTES &&
        length <= kept + arrived
      ) {
        this.view.copy(this.buffers[0], OVERLAP_BYTES - kept, offset - this.offset);
        this.view = this.buffers[0].subarray(OVERLAP_BYTES - kept, OVERLAP_BYTES + arrived);
      } else {
        const fetched = await this.fetch(0, offset, Math.max(length, ahead ? WINDOW_BYTES : 0));
        this.view = this.buffers[0].subarray(OVERLAP_BYTES, OVERLAP_BYTES + fetched);
      }
      this.offset = offset;
      // An error in reading ahead is reported when those bytes are fetched again.
      this.coming = ahead ? this.fetch(1, offset + this.view.length, WINDOW_BYTES).catch(() => 0) : undefined;
    }
    return this.view.subarray(offset - this.offset, offset - this.offset + length);
  }

  async close(): Promise<void> {
    await this.coming;
    await this.file.close();
  }

  private async fetch(buffer: number, offset: number, length: number): Promise<number> {
    if (this.buffers[buffer].length < OVERLAP_BYTES + length)
      this.buffers[buffer] = Buffer.allocUnsafeSlow(OVERLAP_BYTES + length);
    try {
      // Seeking reads thousands of short heads, for which the thread pool would be most of the cost.
      if (length < WINDOW_BYTES) return readSync(this.file.fd, this.buffers[buffer], OVERLAP_BYTES, length, offset);
      return (await this.file.read(this.buffers[buffer], OVERLAP_BYTES, length, offset)).bytesRead;
    } catch (error) {
      throw fileError('read', this.path, error);
    }
  }
}
