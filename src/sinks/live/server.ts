import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorCode, InputError, messageOf } from '../../errors.js';
import type { StartEvent } from '../../events/types.js';
import { readAsset } from '../report/assets.js';
import type { Viewers } from './messages.js';
import { LiveView } from './view.js';

const LOOPBACK = '127.0.0.1';
/** A foreign name that resolves to this machine is refused. Any port is accepted, since a tunnel may change it. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const MOST_VIEWERS = 16;
/** How long a slow browser is given to take the last message. */
const CLOSING_MILLISECONDS = 300;

const HEADERS = {
  'Cache-Control': 'no-store',
  // The page states the rest of its policy itself.
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

/** Serves the live page on loopback, and sends messages to those who have it open. */
export class LiveServer implements Viewers {
  private readonly page = readAsset('sinks/live/page.html');
  private readonly viewers = new Set<ServerResponse>();
  /** The latest message of each kind, which a new viewer gets at once. */
  private readonly latest = new Map<string, string>();
  private readonly server = createServer((request, response) => this.answer(request, response));

  /** Returns the page's address. Port 0 takes any that is free. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const reasons: Record<string, string> = { EADDRINUSE: 'it is in use', EACCES: 'permission denied' };
      const reason = reasons[errorCode(error) ?? ''] ?? messageOf(error);
      throw new InputError(
        `cannot listen on port ${port}: ${reason}. Choose another, or leave it out to get a free one`,
      );
    }
    // A connection that cannot be accepted must not end the run.
    this.server.on('error', () => undefined);
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/`;
  }

  get watched(): boolean {
    return this.viewers.size > 0;
  }

  /** A viewer who has not taken the earlier messages misses this one, unless it is the `last`: nothing piles up. */
  send(kind: 'clip' | 'state', data: object, last = false): void {
    const message = `event: ${kind}\ndata: ${JSON.stringify(data)}\n\n`;
    this.latest.set(kind, message);
    for (const viewer of this.viewers) if (last || viewer.writableLength < 2 ** 21) viewer.write(message);
  }

  async close(): Promise<void> {
    const closings = [...this.viewers].map((viewer) => new Promise((resolve) => viewer.end().once('close', resolve)));
    this.viewers.clear();
    const timer = setTimeout(() => this.server.closeAllConnections(), CLOSING_MILLISECONDS);
    await Promise.all(closings);
    clearTimeout(timer);
    this.server.close();
    this.server.closeAllConnections();
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const reply = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` });
    const refuse = (status: number, reason: string): void => void reply(status, 'text/plain').end(`${reason}\n`);
    const [path] = (request.url ?? '').split('?');
    if (!OWN_HOST.test(request.headers.host ?? '')) refuse(403, `Open this page as ${LOOPBACK} or localhost.`);
    else if (request.method !== 'GET') refuse(405, 'This page can only be read.');
    else if (path === '/') reply(200, 'text/html').end(this.page);
    else if (path !== '/events') refuse(404, 'There is no such page.');
    else if (this.viewers.size >= MOST_VIEWERS) refuse(503, `At most ${MOST_VIEWERS} pages can watch one run.`);
    else {
      reply(200, 'text/event-stream').write([':\n\n', ...this.latest.values()].join(''));
      this.viewers.add(response.once('close', () => this.viewers.delete(response)));
    }
  }
}

/** A view on a page of its own, and that page's address. */
export async function serveView(
  port: number,
  endTime: (start: StartEvent) => number,
): Promise<{ view: LiveView; url: string }> {
  const server = new LiveServer();
  return { url: await server.listen(port), view: new LiveView(server, endTime) };
}
