import {
  type Client,
  createClient as createServiceClient,
  type Interceptor,
  type Transport,
} from '@connectrpc/connect';
import { createConnectTransport } from '@connectrpc/connect-web';
import type { SignalMessage } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import type { TailResponse } from '../../gen/mandate/signals/v1/signal_pb.js';
import type { WatchRunResponse } from '../../gen/mandate/workflows/v1/run_pb.js';
import { services } from '../../gen/services.js';
import { fetchAbortably } from './fetch.js';
import { uploadAsForm } from './file-form.js';
import type { ReconnectOptions } from './reconnecting.js';
import { type TailOptions, type TailStart, tail } from './tail.js';
import { type WatchStart, watchRun } from './watch-run.js';

export interface ClientOptions {
  /** The server's HTTP address, or its gRPC address for a gRPC transport. MANDATE_URL by default. */
  readonly url?: string;
  /** An API key, an access token or a consent token. MANDATE_API_KEY by default. */
  readonly apiKey?: string;
  /** For a system admin: another organization than the key's, or `__all__`. MANDATE_ORG_ID by default. */
  readonly organizationId?: string;
  /** Acts for the user who gave this consent. MANDATE_CONSENT_ID by default. */
  readonly consentId?: string;
  /** Such as `createGrpcTransport` of `@connectrpc/connect-node`. By default, Connect over `fetch`. */
  readonly createTransport?: (options: { baseUrl: string; interceptors: Interceptor[] }) => Transport;
}

type Services = typeof services;
type ServiceClients = { readonly [Name in keyof Services]: Client<Services[Name]> };

export interface MandateClient extends ServiceClients {
  /** `SignalService.Tail`, reconnecting from the last cursor whenever the stream breaks. */
  tail(start: TailStart, options?: TailOptions): AsyncGenerator<TailResponse, void>;
  /** `RunService.WatchRun`, reconnecting after the last event whenever the stream breaks. */
  watchRun(start: WatchStart, options?: ReconnectOptions): AsyncGenerator<WatchRunResponse, void>;
}

/** A client for every service. It runs in Node and in browsers. */
export function createClient(options: ClientOptions = {}): MandateClient {
  const variables = globalThis.process?.env ?? {};
  const {
    url = variables.MANDATE_URL,
    apiKey = variables.MANDATE_API_KEY,
    organizationId = variables.MANDATE_ORG_ID,
    consentId = variables.MANDATE_CONSENT_ID,
    createTransport = (common) =>
      createConnectTransport({ ...common, useBinaryFormat: true, fetch: fetchAbortably }),
  } = options;
  if (!url) throw new Error("createClient needs the server's address: pass `url`, or set MANDATE_URL.");

  function addIdentity(header: Headers): void {
    if (apiKey && !header.has('authorization')) header.set('authorization', `Bearer ${apiKey}`);
    if (organizationId && !header.has('x-org-id')) header.set('x-org-id', organizationId);
    if (consentId && !header.has('x-consent-id')) header.set('x-consent-id', consentId);
  }
  const identify: Interceptor = (next) => (request) => {
    addIdentity(request.header);
    return next(request);
  };
  const transport = createTransport({ baseUrl: url, interceptors: [identify] });
  const clients = Object.fromEntries(
    Object.entries(services).map(([name, service]) => [name, createServiceClient(service, transport)]),
  ) as ServiceClients;
  const subscribe: typeof clients.signalChannels.subscribe = (request, callOptions) =>
    withoutKeepalives(clients.signalChannels.subscribe(request, callOptions));
  return {
    ...clients,
    file: options.createTransport
      ? clients.file
      : { ...clients.file, uploadLargeFile: uploadAsForm(url, addIdentity) },
    signalChannels: { ...clients.signalChannels, subscribe },
    tail: (start, tailOptions) => tail(clients.signal, start, tailOptions),
    watchRun: (start, watchOptions) => watchRun(clients.run, start, watchOptions),
  };
}

async function* withoutKeepalives(messages: AsyncIterable<SignalMessage>): AsyncIterable<SignalMessage> {
  for await (const message of messages) if (message.messageId) yield message;
}
