import type { Config } from '../../platform/config/config.js';
import { serverBusy } from '../../platform/errors.js';

/** Counts what the uploads under way hold on this node. */
export class UploadMemory {
  readonly #byOrganization = new Map<string, number>();
  #bytes = 0;

  constructor(private readonly limits: Config['uploads']) {}

  take(organizationId: string, bytes: number): void {
    const own = (this.#byOrganization.get(organizationId) ?? 0) + bytes;
    if (own > this.limits.maxOrganizationBytes) throw serverBusy("of this organization's uploads");
    if (this.#bytes + bytes > this.limits.maxBytes) throw serverBusy('uploads');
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
