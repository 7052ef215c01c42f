import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder, startCli } from '../../helpers.js';
import { logOf } from './recorded.js';

test('Ctrl-C gives the result so far, and the process ends', async () => {
  const { bytes } = await logOf(1);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'run.log'), bytes.subarray(0, 0.7 * bytes.length));
  const { child, output, done } = startCli('replay run.log --follow --live --json', { cwd });
  await vi.waitUntil(() => output.stderr.includes('Live view'), 60_000);
  const page = await fetch(`${/http\S+/.exec(output.stderr)[0]}events`);
  for await (const chunk of page.body) if (/Measuring: time [2-5]\d{3}/.test(Buffer.from(chunk))) break;
  child.kill('SIGINT');
  const { status, stdout } = await done;
  expect(status).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, measurements: { velocity: { converged: true } } });
});
