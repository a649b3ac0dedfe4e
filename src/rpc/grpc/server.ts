import { createServer } from 'node:net';
import {
  logVerbosity,
  Server,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  setLogVerbosity,
} from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import type { Config } from '../../platform/config/config.js';
import { maxRequestBytes } from '../decoding.js';
import { type Listener, listen } from '../listener.js';
import type { Pipeline } from '../pipeline.js';
import { GrpcExchange } from './exchange.js';
import { addReflection } from './reflection.js';

const maxStreamsPerConnection = 25_000;
const healthIntervalMs = 500;

/** Serves the pipeline's endpoints over gRPC, with health and reflection. */
export async function listenForGrpc(pipeline: Pipeline, config: Config['server']): Promise<Listener> {
  // grpc-js would print a malformed header, which may be a key, and not as JSON.
  setLogVerbosity(logVerbosity.NONE);
  const server = new Server({
    'grpc.enable_channelz': 0,
    'grpc.max_receive_message_length': maxRequestBytes,
    'grpc.max_concurrent_streams': maxStreamsPerConnection,
    'grpc.keepalive_time_ms': config.keepaliveMs,
    interceptors: [takeOverCalls(pipeline)],
  });
  for (const { name, streams, upload } of pipeline.endpoints) {
    const kind = streams ? 'serverStream' : upload ? 'clientStream' : 'unary';
    // The handler is never reached: the interceptor has taken the call.
    server.register(`/${name}`, () => {}, asBuffer, asBuffer, kind);
  }
  const services = [...new Set(pipeline.endpoints.map(({ method }) => method.parent))];
  addReflection(server, services);
  const reportHealth = addHealth(server, pipeline, ['', ...services.map(({ typeName }) => typeName)]);
  await reportHealth();

  const credentials = config.tls
    ? ServerCredentials.createSsl(null, [{ cert_chain: config.tls.cert, private_key: config.tls.key }])
    : ServerCredentials.createInsecure();
  // With a socket server of our own, a stop can cut connections, which grpc-js does only with channelz.
  const injector = server.createConnectionInjector(credentials);
  const sockets = createServer({ noDelay: true }, (socket) => injector.injectConnection(socket));
  let healthTimer: NodeJS.Timeout | undefined;
  const where = { host: config.host, port: config.grpcPort, setting: 'MANDATE_GRPC_PORT' };
  const listener = await listen(sockets, where, () => {
    clearInterval(healthTimer);
    void reportHealth();
    server.tryShutdown(() => {});
  });
  healthTimer = setInterval(reportHealth, healthIntervalMs);
  return listener;
}

function takeOverCalls(pipeline: Pipeline): ServerInterceptor {
  const endpoints = new Map(pipeline.endpoints.map((endpoint) => [`/${endpoint.name}`, endpoint]));
  return ({ path }, call) => {
    const endpoint = endpoints.get(path);
    if (!endpoint) return new ServerInterceptingCall(call);
    const exchange = new GrpcExchange(endpoint, call, (started) => pipeline.serve(endpoint, started));
    return new ServerInterceptingCall(call, { start: () => call.start(exchange) });
  };
}

/** Gives a function that brings the status up to date. */
function addHealth(server: Server, pipeline: Pipeline, names: readonly string[]): () => Promise<void> {
  const health = new HealthImplementation();
  health.addToServer(server);
  let wasReady: boolean | undefined;
  return async () => {
    const isReady = await pipeline.isReady();
    if (isReady === wasReady) return;
    wasReady = isReady;
    for (const name of names) health.setStatus(name, isReady ? 'SERVING' : 'NOT_SERVING');
  };
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
