import { once } from 'node:events';
import { type AddressInfo, isIPv6, type Server, type Socket } from 'node:net';
import { messageOf, StartError } from '../platform/errors.js';

/** A port that is being served. */
export interface Listener {
  /** `host:port`, as a program on this machine reaches it. */
  readonly address: string;
  /** Takes no more connections, and resolves when the open ones have finished their calls. */
  drain(): Promise<void>;
  /** Cuts the connections that are left. */
  destroy(): void;
}

const loopbackFor: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** Binds a server. `setting` names the port's variable, and `goAway` asks connections to finish. */
export async function listen(
  server: Server,
  { host, port, setting }: { host: string; port: number; setting: string },
  goAway: () => void,
): Promise<Listener> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
  } catch (error) {
    throw new StartError(
      `Mandate cannot listen: ${messageOf(error)}. Choose another ${setting} or MANDATE_HOST.`,
    );
  }
  const reachable = loopbackFor[host] ?? host;
  return {
    address: `${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(server.address() as AddressInfo).port}`,
    drain() {
      const closed = new Promise<void>((resolve) => server.close(() => resolve()));
      goAway();
      return closed;
    },
    destroy() {
      for (const socket of sockets) socket.destroy();
    },
  };
}
