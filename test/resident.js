// Starting Node and loading the package cost more than most commands, so each test worker keeps one process that
// carries out command after command. It is not the worker's own, as a command changes the folder, the console and the
// signal handlers. A thread passes the messages on, which lets a test wait for the answer without `await`.

import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';

const self = fileURLToPath(import.meta.url);
const PATIENCE_MILLISECONDS = 170_000;
let line;

export function callCommand(words, cwd) {
  if (!line) {
    const { port1, port2 } = new MessageChannel();
    line = { port: port1, answered: new Int32Array(new SharedArrayBuffer(4)) };
    const resident = { port: port2, answered: line.answered };
    new Worker(self, { workerData: { resident }, transferList: [port2], execArgv: [] }).unref();
  }
  Atomics.store(line.answered, 0, 0);
  line.port.postMessage({ words, cwd, env: { ...process.env } });
  if (Atomics.wait(line.answered, 0, 0, PATIENCE_MILLISECONDS) !== 'timed-out')
    return receiveMessageOnPort(line.port).message;
  line = undefined;
  throw new Error(`tracerflow ${words.join(' ')} did not end`);
}

function passMessages({ port, answered }) {
  let child;
  const answer = (outcome) => {
    port.postMessage(outcome);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  port.on('message', (request) => {
    child ??= fork(self, ['--resident'], { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
      .on('message', answer)
      .on('exit', (status) => {
        child = undefined;
        answer({ status, stdout: '', stderr: 'the command ended its process' });
      });
    child.send(request);
  });
}

async function serve({ words, cwd, env }) {
  const { runCommand } = await import('../dist/cli/program.js');
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    process[name].write = (text) => {
      output[name] += text;
      return true;
    };
  }
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv.splice(2, Infinity, ...words);
  process.exitCode = 0;
  await runCommand();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.removeAllListeners(signal);
  process.send({ status: process.exitCode, ...output });
}

if (!isMainThread && workerData?.resident) passMessages(workerData.resident);
else if (isMainThread && process.argv[2] === '--resident')
  process.on('message', serve).on('disconnect', () => process.exit());
