import { sql } from 'kysely';
import { keepDeletingExpired } from '../platform/database/expiry.js';
import type { Platform } from '../platform/platform.js';
import type { SealedColumn } from '../platform/secrets/rotation.js';
import type { Authenticator } from '../rpc/admission.js';
import type { Endpoint } from '../rpc/endpoint.js';
import type { Web } from '../rpc/http/route.js';
import { profileEndpoints } from './accounts/profile-handlers.js';
import { registrationEndpoints } from './accounts/registration-handlers.js';
import { consumerEndpoints } from './consumers/handlers.js';
import { CredentialAuthenticator } from './credentials/authenticator.js';
import type { Consents } from './credentials/consents.js';
import type { GroupGuard } from './groups/groups.js';
import { groupEndpoints } from './groups/handlers.js';
import { createIdentity } from './identity.js';
import type { Bequeath } from './keys/keys.js';
import { authEndpoints } from './logins/handlers.js';
import type { SigningKeys } from './logins/signing-keys.js';
import { defineDeletion } from './organizations/deletion.js';
import { organizationEndpoints } from './organizations/handlers.js';
import { applyEnvironment } from './providers/environment.js';
import { providerEndpoints } from './providers/handlers.js';
import { roleEndpoints } from './roles/handlers.js';
import { userEndpoints } from './users/handlers.js';
import { linkForms } from './web/link-forms.js';
import { signInRoutes } from './web/sign-in-routes.js';

export { normalizeName } from './accounts/names.js';
export { type AdminKeySource, ensureAdmin, offerFirstPassword } from './admin.js';
export { getConsumer, holdConsumer, lockConsumer, refuseBuiltIn } from './consumers/consumers.js';
export { type Consents, underConsent } from './credentials/consents.js';
export {
  accept,
  consentExpired,
  loadMemberVerdict,
  type Standing,
  type Verdict,
} from './credentials/standing.js';
export { getGroup } from './groups/groups.js';
export { selectKeyForConsents } from './keys/queries.js';
export { loadKeyStandingById } from './keys/standing.js';
export type { SigningKeys } from './logins/signing-keys.js';
export { commonClaims } from './logins/tokens.js';
export { selectOrganizationIds } from './organizations/queries.js';
export { consumerResource, identityResourceTypes } from './resources.js';
export { requireRankOver, requireRights, requireSayOver, requireUndenied } from './roles/handing-out.js';
export {
  checkPermission,
  checkPermissions,
  checkPrefixes,
  movingMoney,
  organizationPermissions,
} from './roles/permissions.js';
export { selectAdminsAnd } from './roles/queries.js';
export { hashSecret, newSecret } from './secrets.js';
export { Directory } from './users/directory.js';
export { checkMembers, namesOf } from './users/mentions.js';
export { getParty, isPerson } from './users/parties.js';
export { selectMember, selectMemberByEmail, selectMemberIds } from './users/queries.js';
export { getMember, lockMember } from './users/users.js';

export interface IdentityFeature {
  readonly authenticator: Authenticator;
  readonly endpoints: readonly Endpoint[];
  readonly web: Web;
  readonly signingKeys: SigningKeys;
  close(): Promise<void>;
}

export const identitySecrets: readonly SealedColumn[] = [
  { table: 'identity_providers', column: 'sealed_secret', place: sql`'provider/' || id` },
  { table: 'signing_keys', column: 'sealed_private_jwk', place: sql`'signing_key/' || id` },
];

const expiringTables = [
  'account_links',
  'logins',
  'password_failures',
  'refresh_tokens',
  'registrations',
  'sign_in_states',
  'signing_keys',
] as const;

export async function openIdentity(
  platform: Platform,
  consents: Consents,
  guardGroup: GroupGuard,
  bequeath: Bequeath,
): Promise<IdentityFeature> {
  const { db, log } = platform;
  const identity = createIdentity(platform);
  await identity.signingKeys.ensure();
  await applyEnvironment(identity);
  const webs = [linkForms(), signInRoutes(identity)];
  return {
    authenticator: new CredentialAuthenticator(identity, consents),
    signingKeys: identity.signingKeys,
    endpoints: [
      ...authEndpoints(identity),
      ...profileEndpoints(identity),
      ...registrationEndpoints(identity),
      ...providerEndpoints(identity),
      ...organizationEndpoints(db, defineDeletion(platform)),
      ...userEndpoints(identity),
      ...groupEndpoints(db, guardGroup),
      ...roleEndpoints(db),
      ...consumerEndpoints(db, bequeath),
    ],
    web: { routes: webs.flatMap(({ routes }) => routes), pages: webs.flatMap(({ pages }) => pages) },
    close: keepDeletingExpired(db, log, expiringTables).close,
  };
}
