import type { Platform } from '../platform/platform.js';
import { repeat } from '../platform/repeat.js';
import type { Authenticator } from '../rpc/admission.js';
import type { Endpoint } from '../rpc/endpoint.js';
import type { Web } from '../rpc/http/route.js';
import { profileEndpoints } from './accounts/profile-handlers.js';
import { registrationEndpoints } from './accounts/registration-handlers.js';
import { consumerEndpoints } from './consumers/handlers.js';
import { CredentialAuthenticator } from './credentials/authenticator.js';
import { deleteExpired } from './expiry.js';
import { groupEndpoints } from './groups/handlers.js';
import { createIdentity } from './identity.js';
import { authEndpoints } from './logins/handlers.js';
import { organizationEndpoints } from './organizations/handlers.js';
import { applyEnvironment } from './providers/environment.js';
import { providerEndpoints } from './providers/handlers.js';
import { userEndpoints } from './users/handlers.js';
import { linkForms } from './web/link-forms.js';
import { signInRoutes } from './web/sign-in-routes.js';

export { type AdminKeySource, ensureAdmin, offerFirstPassword } from './admin.js';
export { getConsumer, lockConsumer } from './consumers/consumers.js';
export { selectOrganizationIds } from './organizations/queries.js';
export { Directory } from './users/directory.js';
export { getMember } from './users/users.js';

export interface IdentityFeature {
  readonly authenticator: Authenticator;
  readonly endpoints: readonly Endpoint[];
  readonly web: Web;
  close(): Promise<void>;
}

const expiryIntervalMs = 600_000;

export async function openIdentity(platform: Platform): Promise<IdentityFeature> {
  const { db, log } = platform;
  const identity = createIdentity(platform);
  await identity.signingKeys.ensure();
  await applyEnvironment(identity);
  const webs = [linkForms(), signInRoutes(identity)];
  return {
    authenticator: new CredentialAuthenticator(identity),
    endpoints: [
      ...authEndpoints(identity),
      ...profileEndpoints(identity),
      ...registrationEndpoints(identity),
      ...providerEndpoints(identity),
      ...organizationEndpoints(db),
      ...userEndpoints(identity),
      ...groupEndpoints(db),
      ...consumerEndpoints(db),
    ],
    web: { routes: webs.flatMap(({ routes }) => routes), pages: webs.flatMap(({ pages }) => pages) },
    close: repeat('delete expired logins and links', expiryIntervalMs, log, () => deleteExpired(db)).close,
  };
}
