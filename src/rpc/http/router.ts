import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import { ApiError, quote, shorten } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import type { Endpoint } from '../endpoint.js';
import { toApiError } from '../faults.js';
import type { Pipeline } from '../pipeline.js';
import { assignRequestId } from '../request-id.js';
import { browserHeaders } from './browser-headers.js';
import { ConsoleFiles } from './console-files.js';
import { HttpExchange, headerOf, sendError } from './exchange.js';
import type { FormRoute } from './form.js';
import { FormExchange } from './form-exchange.js';
import { JsonEncoder } from './json-encoder.js';
import { probes } from './probes.js';
import { chooseProtocol } from './protocols.js';
import type { Page, Route, Web } from './route.js';
import { RouteExchange, sendAnswer } from './route-exchange.js';
import { VendorExchange } from './vendor-exchange.js';

interface Visit {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly path: string;
  readonly query: string;
}

type Handler = (visit: Visit) => void | Promise<void>;

/** Hands each HTTP request to the pipeline, a page or the console, or says why it is for none. */
export function createRouter(
  pipeline: Pipeline,
  web: Web,
  { config, registry, log }: Platform,
): RequestListener {
  const setBrowserHeaders = browserHeaders(config.server);
  /** By method and path, such as `GET /healthz`. */
  const handlers = new Map<string, Handler>();
  for (const endpoint of pipeline.endpoints) {
    const form = web.forms?.find(({ rpc }) => rpc === endpoint.method);
    if (form) handlers.set(form.at, formHandler(pipeline, endpoint, form));
    handlers.set(
      `POST /${endpoint.name}`,
      endpoint.upload ? uploadRefuser(endpoint, form) : rpcHandler(pipeline, endpoint),
    );
    for (const route of web.routes.filter(({ rpc }) => rpc === endpoint.method))
      handlers.set(route.at, routeHandler(pipeline, endpoint, route));
    for (const route of web.vendorRoutes?.filter(({ rpc }) => rpc === endpoint.method) ?? [])
      handlers.set(route.at, ({ request, response, path }) =>
        pipeline.serve(endpoint, new VendorExchange(route, lastSegmentOf(path), request, response)),
      );
  }
  for (const page of [...probes(pipeline, registry), ...web.pages]) {
    for (const method of ['GET', 'HEAD']) handlers.set(`${method} ${page.path}`, pageHandler(page));
  }
  const consoleFiles = new ConsoleFiles();
  // Behind a path of the public address the console cannot load, and links must still work there.
  const hasOwnOrigin = (URL.parse(config.server.publicUrl ?? '')?.pathname ?? '/') === '/';
  const shownByConsole = new Set(
    web.pages.filter(({ isInConsole }) => isInConsole && hasOwnOrigin).map(({ path }) => path),
  );
  const find = (method: string | undefined, path: string) =>
    handlers.get(`${method} ${path}`) ?? handlers.get(`${method} ${path.slice(0, path.lastIndexOf('/'))}/*`);

  function refuse({ request, response, path }: Visit): void {
    const requestId = identify(request, response);
    if (request.method === 'OPTIONS') return void response.writeHead(204).end();
    const allowed = ['GET', 'POST', 'DELETE'].filter((method) => find(method, path));
    if (allowed.length > 0) response.setHeader('allow', allowed.join(', '));
    const siblings = web.vendorRoutes?.filter(({ at }) => at.split('/')[1] === path.split('/')[1]) ?? [];
    const nearest = siblings.find(({ at }) => at.split('/')[2] === path.split('/')[2]) ?? siblings[0];
    const whatThereIs = nearest
      ? `There is ${siblings.map(({ at }) => at).join(', ')}`
      : 'A call is POST /<package>.<Service>/<Method>';
    const [status, message] =
      allowed.length > 0
        ? [405, `${shorten(path, 200)} takes ${allowed.join(' and ')}, not ${request.method}.`]
        : [404, `There is nothing at ${shorten(path, 200)}. ${whatThereIs}.`];
    const [error, headers] = [
      new ApiError('UNIMPLEMENTED', message),
      { header: (name: string) => headerOf(request, name) },
    ];
    if (nearest) sendAnswer(response, { ...nearest.refuse(error, headers, requestId), status });
    else sendError(response, status, error);
  }

  return async (request, response) => {
    try {
      setBrowserHeaders(request, response);
      const { method, url = '' } = request;
      const [path = ''] = url.split('?', 1);
      const handler = find(method, path);
      if ((!handler || shownByConsole.has(path)) && (await consoleFiles.serve(request, response, path)))
        return;
      await (handler ?? refuse)({ request, response, path, query: url.slice(path.length) });
    } catch (err) {
      log.error({ err }, 'An HTTP request failed');
      response.destroy();
    }
  };
}

function rpcHandler(pipeline: Pipeline, endpoint: Endpoint): Handler {
  const json = new JsonEncoder(endpoint.method.output);
  return ({ request, response }) => {
    const contentType = headerOf(request, 'content-type') ?? '';
    const protocol = chooseProtocol(contentType, endpoint.streams);
    if (protocol)
      return pipeline.serve(endpoint, new HttpExchange(endpoint, json, protocol, request, response));
    identify(request, response);
    const message = `content-type is ${quote(contentType)}. Send application/json, or a type of Connect or gRPC-Web; gRPC has a port of its own.`;
    return sendError(response, 415, new ApiError('INVALID_HEADER', message));
  };
}

function formHandler(pipeline: Pipeline, endpoint: Endpoint, form: FormRoute): Handler {
  const json = new JsonEncoder(endpoint.method.output);
  return ({ request, response }) => pipeline.serve(endpoint, new FormExchange(form, json, request, response));
}

/** Browsers cannot stream a request, and other programs have gRPC. */
function uploadRefuser(endpoint: Endpoint, form: FormRoute | undefined): Handler {
  const json = new JsonEncoder(endpoint.method.output);
  const otherWay = form ? `, or send a multipart form to ${form.at}` : '';
  const message = `${endpoint.method.name} streams its request, which this port does not take. Call it on the gRPC port${otherWay}.`;
  return ({ request, response }) => {
    identify(request, response);
    const error = new ApiError('UNIMPLEMENTED', message);
    const protocol = chooseProtocol(headerOf(request, 'content-type') ?? '', true);
    if (protocol) new HttpExchange(endpoint, json, protocol, request, response).end(error);
    else sendError(response, codeToHttpStatus(error.code), error);
  };
}

function routeHandler(pipeline: Pipeline, endpoint: Endpoint, route: Route): Handler {
  return ({ request, response, path, query }) => {
    return pipeline.serve(
      endpoint,
      new RouteExchange(route, lastSegmentOf(path), new URLSearchParams(query), request, response),
    );
  };
}

function lastSegmentOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function pageHandler(page: Page): Handler {
  return async ({ request, response, query }) => {
    const requestId = identify(request, response);
    try {
      sendAnswer(response, await page.answer(new URLSearchParams(query)));
    } catch (thrown) {
      const error = toApiError(thrown, requestId);
      if (error.reason === 'INTERNAL') throw thrown;
      sendError(response, codeToHttpStatus(error.code), error);
    }
  };
}

/** For an answer that does not go through the pipeline. */
function identify(request: IncomingMessage, response: ServerResponse): string {
  return assignRequestId({
    header: (name) => headerOf(request, name),
    setHeader: (name, value) => response.setHeader(name, value),
  });
}
