import { messageOf } from '../../errors.js';
import { type Reply, type Request, Session } from '../session.js';

const reply = (message: Reply): void => postMessage(message);
const session = new Session(reply);

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if (data === 'stop') session.stop();
  else if (data === 'csv') reply({ kind: 'csv', data: session.csv() });
  else session.run(data).catch((error) => reply({ kind: 'failure', data: messageOf(error) }));
});
