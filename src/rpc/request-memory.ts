import { serverBusy } from '../platform/errors.js';

/** Counts what the requests of one kind that are under way hold on this node. */
export class RequestMemory {
  readonly #byOrganization = new Map<string, number>();
  #bytes = 0;

  constructor(
    private readonly kind: string,
    private readonly limits: { readonly maxBytes: number; readonly maxOrganizationBytes: number },
  ) {}

  take(organizationId: string, bytes: number): void {
    const own = (this.#byOrganization.get(organizationId) ?? 0) + bytes;
    if (own > this.limits.maxOrganizationBytes) throw serverBusy(`of this organization's ${this.kind}`);
    if (this.#bytes + bytes > this.limits.maxBytes) throw serverBusy(this.kind);
    this.#byOrganization.set(organizationId, own);
    this.#bytes += bytes;
  }

  giveBack(organizationId: string, bytes: number): void {
    const own = (this.#byOrganization.get(organizationId) ?? 0) - bytes;
    if (own > 0) this.#byOrganization.set(organizationId, own);
    else this.#byOrganization.delete(organizationId);
    this.#bytes -= bytes;
  }
}
