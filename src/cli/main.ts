#!/usr/bin/env node
import { errorCode } from '../errors.js';
import { fitAddressSpace } from '../jobs/address-space.js';
import { runCommand } from './program.js';
import { STOP_SIGNALS } from './running/signals.js';

// `tracerflow … | head` closes the pipe early, and a closed terminal must not cost a run its checkpoint.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE' && errorCode(error) !== 'EIO') process.exitCode = 1;
  });
}

await fitAddressSpace(STOP_SIGNALS);
await runCommand();
