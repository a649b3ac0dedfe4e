import type { Addresses } from '../platform/data-folder.js';
import type { Platform } from '../platform/platform.js';
import { listenForGrpc } from './grpc/server.js';
import { createRouter } from './http/router.js';
import { listenForHttp } from './http/server.js';
import type { Pipeline } from './pipeline.js';

export interface Server {
  readonly addresses: Addresses;
  /** Ends the streams, and gives the other calls until the stop timeout to finish. */
  close(): Promise<void>;
}

/** Serves a pipeline on both ports. */
export async function startServer(pipeline: Pipeline, { config, registry, log }: Platform): Promise<Server> {
  const { tls, publicUrl, stopTimeoutMs } = config.server;
  const http = await listenForHttp(createRouter(pipeline, registry, config.server, log), config.server);
  const grpc = await listenForGrpc(pipeline, config.server).catch(async (error) => {
    await http.drain();
    throw error;
  });
  const httpUrl = `${tls ? 'https' : 'http'}://${http.address}`;
  return {
    addresses: { httpUrl, grpcAddress: grpc.address, publicUrl: publicUrl ?? httpUrl },
    async close() {
      pipeline.beginStop();
      const timeout = setTimeout(() => {
        log.warn('The stop timeout has passed; cutting the connections that are left');
        pipeline.abortAll();
        http.destroy();
        grpc.destroy();
      }, stopTimeoutMs);
      await Promise.all([http.drain(), grpc.drain()]);
      clearTimeout(timeout);
    },
  };
}
