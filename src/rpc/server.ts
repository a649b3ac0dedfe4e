import type { Addresses } from '../platform/data-folder.js';
import { settlesWithin } from '../platform/deadline.js';
import type { Platform } from '../platform/platform.js';
import { listenForGrpc } from './grpc/server.js';
import type { Web } from './http/route.js';
import { createRouter } from './http/router.js';
import { listenForHttp } from './http/server.js';
import type { Pipeline } from './pipeline.js';

/** How long callers get to take their answers. Connections left after that are stalled, or never asked anything. */
const lastWordMs = 1000;

export interface Server {
  readonly addresses: Addresses;
  /** Ends the streams, and gives the other calls until the stop timeout to finish. */
  close(): Promise<void>;
}

/** Serves a pipeline on both ports. */
export async function startServer(pipeline: Pipeline, web: Web, platform: Platform): Promise<Server> {
  const { config, site, log } = platform;
  const { tls, publicUrl, stopTimeoutMs } = config.server;
  const http = await listenForHttp(createRouter(pipeline, web, platform), config.server);
  const httpUrl = `${tls ? 'https' : 'http'}://${http.address}`;
  site.settle(publicUrl ?? httpUrl);
  const grpc = await listenForGrpc(pipeline, config.server).catch(async (error) => {
    await http.drain();
    throw error;
  });
  return {
    addresses: { httpUrl, grpcAddress: grpc.address, publicUrl: site.url },
    async close() {
      const answered = pipeline.drain();
      const closed = Promise.all([http.drain(), grpc.drain()]);
      if (!(await settlesWithin(answered, stopTimeoutMs))) {
        log.warn('The stop timeout has passed; ending the calls that are left');
        pipeline.abortAll();
      }
      await settlesWithin(closed, lastWordMs);
      http.destroy();
      grpc.destroy();
      await closed;
    },
  };
}
