import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Registry } from 'prom-client';
import type { Config } from '../../platform/config/config.js';
import { ApiError, quote, shorten } from '../../platform/errors.js';
import type { Log } from '../../platform/log.js';
import type { Pipeline } from '../pipeline.js';
import { assignRequestId } from '../request-id.js';
import { browserHeaders } from './browser-headers.js';
import { HttpExchange, headerOf, send, sendError } from './exchange.js';
import { JsonEncoder } from './json-encoder.js';
import { chooseProtocol } from './protocols.js';

/** Needs no credential, and counts against no limit. */
type Probe = (response: ServerResponse) => void | Promise<void>;

const plainText = 'text/plain; charset=utf-8';

/** Hands each HTTP request to the pipeline or to a probe, or says why it is neither. */
export function createRouter(
  pipeline: Pipeline,
  registry: Registry,
  config: Config['server'],
  log: Log,
): RequestListener {
  const setBrowserHeaders = browserHeaders(config);
  const rpcs = new Map(
    pipeline.endpoints.map((endpoint) => [
      `/${endpoint.name}`,
      { endpoint, json: new JsonEncoder(endpoint.method.output) },
    ]),
  );
  const probes = new Map<string, Probe>([
    ['/healthz', (response) => send(response, 200, plainText, 'ok\n')],
    [
      '/readyz',
      (response) =>
        pipeline.isReady
          ? send(response, 200, plainText, 'ready\n')
          : send(response, 503, plainText, 'not ready\n'),
    ],
    ['/metrics', async (response) => send(response, 200, registry.contentType, await registry.metrics())],
  ]);

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    setBrowserHeaders(request, response);
    const { method, url = '' } = request;
    const [path = ''] = url.split('?', 1);
    const contentType = headerOf(request, 'content-type') ?? '';
    const rpc = rpcs.get(path);
    const protocol = rpc && method === 'POST' && chooseProtocol(contentType, rpc.endpoint.streams);
    if (rpc && protocol) {
      return pipeline.serve(
        rpc.endpoint,
        new HttpExchange(rpc.endpoint, rpc.json, protocol, request, response),
      );
    }

    assignRequestId({
      header: (name) => headerOf(request, name),
      setHeader: (name, value) => response.setHeader(name, value),
    });
    if (method === 'OPTIONS') return void response.writeHead(204).end();
    const probe = probes.get(path);
    if (probe && (method === 'GET' || method === 'HEAD')) return probe(response);
    if (!rpc && !probe) {
      const message = `There is nothing at ${shorten(path, 200)}. A call is POST /<package>.<Service>/<Method>.`;
      return sendError(response, 404, new ApiError('UNIMPLEMENTED', message));
    }
    if (probe || method !== 'POST') {
      const allowed = probe ? 'GET' : 'POST';
      response.setHeader('allow', allowed);
      return sendError(
        response,
        405,
        new ApiError('UNIMPLEMENTED', `${path} takes ${allowed}, not ${method}.`),
      );
    }
    const message = `content-type is ${quote(contentType)}. Send application/json, or a type of Connect or gRPC-Web; gRPC has a port of its own.`;
    sendError(response, 415, new ApiError('INVALID_HEADER', message));
  }

  return (request, response) => {
    route(request, response).catch((err) => {
      log.error({ err }, 'An HTTP request failed');
      response.destroy();
    });
  };
}
