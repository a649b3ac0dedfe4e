import { lookup } from 'node:dns/promises';
import type { Config } from '../config/config.js';
import type { HostAndPort } from '../config/parsers.js';
import { hostAndPortOf, isListed, type Rules } from './rules.js';

/** Like the standard `fetch`, but the answer has been read whole. A refusal is `ADDRESS_REFUSED`. */
export type Fetch = (url: string, init: object) => Promise<Response>;

/** The way to every address that came in through the API. */
export class Outbound {
  /** For an address that a tenant chose: public ones, and the private ones that the operator has listed. */
  readonly forTenant: Fetch;
  /** For one that the operator or a system admin chose, who may name private ones. */
  readonly forOperator: Fetch;

  constructor(private readonly config: Config) {
    this.forTenant = this.#guarded(config.outboundAllow);
    this.forOperator = this.#guarded('all');
  }

  /** Whether a secret may be sent there: over TLS, within this machine, or to a host that the operator has listed. */
  isConfidential(url: URL): boolean {
    const { host, port } = hostAndPortOf(url);
    if (url.protocol !== 'http:') return url.protocol === 'https:';
    return /^(localhost|127(\.\d+){3}|::1)$/.test(host) || isListed(this.config.outboundAllow, host, port);
  }

  #guarded(allowed: Rules['allowed']): Fetch {
    let loading: Promise<Fetch> | undefined;
    return async (url, init) => {
      loading ??= import('./agent.js').then(({ guardedFetch }) =>
        guardedFetch(async () => ({ allowed, stores: await this.#resolveStores() })),
      );
      return (await loading)(url, init);
    };
  }

  async #resolveStores(): Promise<HostAndPort[]> {
    const { database, redis } = this.config;
    const resolve = async (text: string | undefined, defaultPort: number) => {
      const url = URL.parse(text ?? '');
      if (!url?.hostname) return [];
      const { host, port } = hostAndPortOf(url, defaultPort);
      // A name that does not resolve leads no one to the store either.
      const addresses = await lookup(host, { all: true }).catch(() => []);
      return addresses.map(({ address }) => ({ host: address, port }));
    };
    return (await Promise.all([resolve(database.url, 5432), resolve(redis.url, 6379)])).flat();
  }
}
