export { Code, ConnectError } from '@connectrpc/connect';
export type { SignalMessage } from '../../gen/code/obp/grpc/signal/g1/signal_pb.js';
export type { TailResponse } from '../../gen/mandate/signals/v1/signal_pb.js';
export { services } from '../../gen/services.js';
export { type ClientOptions, createClient, type MandateClient } from './client.js';
export { reasonOf, retryDelayMsOf } from './errors.js';
export type { ReconnectOptions } from './reconnecting.js';
export type { TailOptions, TailStart } from './tail.js';
export type { WatchStart } from './watch-run.js';
