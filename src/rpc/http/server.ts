import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import { createSecureServer, type ServerHttp2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { Config } from '../../platform/config/config.js';
import { type Listener, listen } from '../listener.js';
import { maxUploadMs } from '../uploads/upload.js';

/** Longer than load balancers keep an idle connection, or they would reuse one that is closing. */
const idleTimeoutMs = 75_000;
const drainIntervalMs = 50;
const maxPipelinedRequests = 32;

/** Serves HTTP/1.1, and with TLS also HTTP/2, without which a browser has only six streams. */
export function listenForHttp(router: RequestListener, config: Config['server']): Promise<Listener> {
  const awaitTurn = pipeliningQueue();
  const sessions = new Set<ServerHttp2Session>();
  const secure =
    config.tls &&
    createSecureServer({
      ...config.tls,
      allowHTTP1: true,
      maxSessionMemory: 1024,
      settings: { maxConcurrentStreams: 1000 },
    });
  secure?.on('session', (session) => {
    sessions.add(session.once('close', () => sessions.delete(session)));
  });
  // Node's HTTP/2 server, its requests and its responses stand in for those of HTTP/1.1.
  const server = (secure ?? createServer()) as Server;
  server.keepAliveTimeout = idleTimeoutMs;
  server.requestTimeout = server.headersTimeout + maxUploadMs + config.stallTimeoutMs;
  // For the body of a request that was refused unread. The pipeline watches the others.
  function watchRest(this: ServerResponse): void {
    const request = this.req;
    if (request.complete) return;
    const timer = setTimeout(() => request.complete || request.destroy(), config.stallTimeoutMs).unref();
    request.once('close', () => clearTimeout(timer));
  }
  server.on('request', (request, response: ServerResponse) => {
    // A write to a connection that has just broken; its `close` event ends the call.
    response.on('error', () => {}).on('finish', watchRest);
    if (response.socket) router(request, response);
    else awaitTurn(request, response, () => router(request, response));
  });
  return listen(server, { host: config.host, port: config.httpPort, setting: 'MANDATE_HTTP_PORT' }, () => {
    for (const session of sessions) session.close();
    // Closing the server closes the connections that are idle now, but not those that become so.
    const timer = setInterval(() => server.closeIdleConnections(), drainIntervalMs);
    server.once('close', () => clearInterval(timer));
  });
}

/** A pipelined request must wait for its turn: until then, it would never learn that its connection had closed. */
function pipeliningQueue() {
  const waiting = new WeakMap<Socket, number>();
  return ({ socket }: IncomingMessage, response: ServerResponse, proceed: () => void): void => {
    const count = (change: number) => waiting.set(socket, (waiting.get(socket) ?? 0) + change);
    if (waiting.get(socket) === maxPipelinedRequests) socket.destroy();
    count(1);
    response.once('socket', () => {
      count(-1);
      proceed();
    });
  };
}
