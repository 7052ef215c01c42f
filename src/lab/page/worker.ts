import { messageOf } from '../../errors.js';
import { LabRun, type WorkerReply, type WorkerRequest } from '../lab-run.js';

const reply = (message: WorkerReply): void => postMessage(message);
const labRun = new LabRun(reply);

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => {
  if (data === 'stop') labRun.stop();
  else if (data === 'csv') reply({ kind: 'csv', data: labRun.csv() });
  else labRun.run(data).catch((error) => reply({ kind: 'failure', data: messageOf(error) }));
});
