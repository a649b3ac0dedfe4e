import type { Config } from '../config/config.js';
import { ApiError } from '../errors.js';
import { lazily } from '../memo.js';
import { createGuard, type FoundStores, type Guard } from './guard.js';
import { hostAndPortOf, isListed, type Rules } from './rules.js';

/** Like the standard `fetch`. A refusal is `ADDRESS_REFUSED`. */
export type Fetch = (url: string, init: object) => Promise<Response>;

export type Send = (url: URL, init: RequestInit) => Promise<Response>;

/** The ways to every address that came in through the API. */
export class Outbound {
  /** For an address that a tenant chose: public ones, and the private ones that the operator has listed. */
  readonly tenant: Way;
  /** For one that the operator or a system admin chose, who may name private ones. */
  readonly operator: Way;

  constructor(config: Config, found: FoundStores = () => []) {
    this.tenant = new Way(config, config.outboundAllow, found);
    this.operator = new Way(config, 'all', found);
  }

  /** Whether a secret may be sent there: over TLS, within this machine, or to a host that the operator has listed. */
  isConfidential(url: URL): boolean {
    return this.tenant.isConfidential(url);
  }
}

export class Way {
  readonly guard: Guard;
  readonly #agent = lazily(async () => (await import('./agent.js')).createAgent(this.guard));

  constructor(
    config: Config,
    private readonly allowed: Rules['allowed'],
    found: FoundStores,
  ) {
    this.guard = createGuard(config, allowed, found);
  }

  /** Its answer has been read whole, up to a limit. */
  readonly fetch: Fetch = async (url, init) => (await this.#agent()).fetch(url, init);

  /** For a request that carries a stored secret, and so follows no redirect. Its answer is a stream, of up to 128 MiB. */
  async sendSecret(url: string, init: RequestInit): Promise<Response> {
    const parsed = new URL(url);
    if (!this.isConfidential(parsed)) {
      const { host, port } = hostAndPortOf(parsed);
      const address = `${host}:${port}`;
      throw new ApiError(
        'ADDRESS_REFUSED',
        `${address} is refused: it needs https, unless the operator lists it in MANDATE_OUTBOUND_ALLOW.`,
        { metadata: { outbound_allow: address } },
      );
    }
    return (await this.#agent()).send(parsed, init);
  }

  isConfidential(url: URL): boolean {
    const { host, port } = hostAndPortOf(url);
    if (url.protocol !== 'http:') return url.protocol === 'https:';
    return (
      this.allowed === 'all' ||
      /^(localhost|127(\.\d+){3}|::1)$/.test(host) ||
      isListed(this.allowed, host, port)
    );
  }
}
