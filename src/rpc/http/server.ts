import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import { createSecureServer, type ServerHttp2Session } from 'node:http2';
import type { Config } from '../../platform/config/config.js';
import { type Listener, listen } from '../listener.js';

/** Longer than load balancers keep an idle connection, or they would reuse one that is closing. */
const idleTimeoutMs = 75_000;
const drainIntervalMs = 50;

/** Serves HTTP/1.1, and with TLS also HTTP/2, without which a browser has only six streams. */
export function listenForHttp(router: RequestListener, config: Config['server']): Promise<Listener> {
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
  // For the body of a request that was refused unread. The pipeline watches the others.
  server.requestTimeout = server.headersTimeout + config.stallTimeoutMs;
  server.on('request', (request, response: ServerResponse) => {
    // A write to a connection that has just broken; its `close` event ends the call.
    response.on('error', () => {});
    // A pipelined request waits its turn: until then, it would never learn that its connection had closed.
    if (response.socket) router(request, response);
    else response.once('socket', () => router(request, response));
  });
  return listen(server, { host: config.host, port: config.httpPort, setting: 'MANDATE_HTTP_PORT' }, () => {
    for (const session of sessions) session.close();
    // Closing the server closes the connections that are idle now, but not those that become so.
    const timer = setInterval(() => server.closeIdleConnections(), drainIntervalMs);
    server.once('close', () => clearInterval(timer));
  });
}
