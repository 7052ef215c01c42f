import { crc32 } from 'node:zlib';
import { lastValueFrom } from 'rxjs';
import { replay } from 'tracerflow';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../helpers.js';
import { sample } from './helpers.js';

describe('a damaged log', () => {
  test('that is foreign, newer or claims an absurd length is refused', async () => {
    const { bytes, read } = await sample();
    await expect(read('x,y\n1,2\n')).rejects.toThrow(/not a tracerflow log/);
    await expect(read(Buffer.from(bytes).fill(4, 15, 16))).rejects.toThrow(/format version 4.*upgrade/);
    await expect(read(Buffer.from(bytes).fill(2, 15, 16))).rejects.toThrow(/damaged.*format version 2/);
    const absurd = Buffer.from(bytes);
    absurd.writeUInt32BE(0xfffffff0, 16 + 22);
    absurd.writeUInt32BE(crc32(absurd.subarray(16 + 21, 16 + 26), crc32(absurd.subarray(16, 16 + 17))), 16 + 17);
    await expect(read(absurd)).rejects.toThrow(/claims 4294967280 bytes/);
    await expect(lastValueFrom(replay(scratchFolder()))).rejects.toThrow(/it is a folder/);
  });
});
