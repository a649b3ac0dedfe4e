import type {
  RegisterRequest,
  VerifyEmailRequest,
} from '../../../gen/mandate/identity/v1/registration_pb.js';
import { ApiError, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import type { Call, Change } from '../../rpc/call.js';
import type { Identity } from '../identity.js';
import { selectDomainOwner } from '../organizations/queries.js';
import { isUnclaimed, joinFirstOrganization, lockOrMakeAccount, refuseTakenName } from './accounts.js';
import type { Link } from './link-queries.js';
import { createLink, linkInvalid, useUp } from './links.js';
import { domainOf, normalizeName } from './names.js';
import { deleteRegistrations, insertRegistration, selectRegistration, updateAccount } from './queries.js';

const waitMs = 7 * 86_400_000;

/** It does not look for an account. The job does, so neither the answer nor its time can tell. */
export async function register(identity: Identity, call: Call, request: RegisterRequest): Promise<void> {
  const { signInLimiter, hasher, announcements, queueLetter } = identity;
  await requireOpen(identity);
  const email = normalizeName(request.email);
  await signInLimiter.spendOnMail(call, email);
  const registration = {
    id: newId(),
    email,
    username: normalizeName(request.username) || null,
    name: request.name.trim(),
    password_hash: await hasher.hashNew(call, 'password', request.password),
    expires_at: new Date(Date.now() + waitMs),
  };
  await announcements.transact(async (trx) => {
    await insertRegistration(trx, registration);
    await queueLetter?.(trx, null, { kind: 'registration', registrationId: registration.id, email });
  });
}

export function createVerificationLink({ site }: Identity, call: Call, id: string): Promise<string> {
  return call.commit({ resource: `registration/${id}` }, async (trx) => {
    if (!(await selectRegistration(trx, id))) throw notFound('registration', id);
    return createLink(trx, site, { purpose: 'email', holder: 'operator', registration_id: id });
  });
}

/** Makes the account, and gives its address. */
export async function completeRegistration(
  identity: Identity,
  call: Call,
  link: Link,
  request: VerifyEmailRequest,
) {
  const { db, signInLimiter, hasher } = identity;
  await requireOpen(identity);
  const registration = await selectRegistration(db, String(link.registration_id));
  if (!registration) throw linkInvalid();
  const { email, name, password_hash } = registration;
  await signInLimiter.attempt(call, 'password', email, async () => {
    if (!(await hasher.inTurn((matches) => matches(password_hash, request.password))))
      throw new ApiError('LOGIN_FAILED', 'This is not the password that was chosen when signing up.');
  });
  const username = normalizeName(request.username) || registration.username;
  await call.commit(
    (change: Change) => change,
    async (trx, announce) => {
      const account = await lockOrMakeAccount(trx, email);
      await useUp(trx, link);
      if (!isUnclaimed(account))
        throw new ApiError(
          'ALREADY_EXISTS',
          'This address has an account already. Sign in, or reset its password.',
        );
      const changes = { username, email_verified: true, password_hashes: [password_hash] };
      await updateAccount(trx, account.id, changes).catch(refuseTakenName(username));
      const domainOwner = await selectDomainOwner(trx, domainOf(email));
      const organizationId = await joinFirstOrganization(trx, account, domainOwner, {
        name,
        roles: ['member'],
      });
      await deleteRegistrations(trx, email);
      const resource = `user/${account.id}`;
      announce(resource);
      return { resource, organizationId, userId: account.id, details: { email, username, name } };
    },
  );
  return email;
}

async function requireOpen({ config, methods }: Identity): Promise<void> {
  if (!config.signIn.isSignUpOpen)
    throw new ApiError(
      'SIGN_UP_CLOSED',
      "Sign-up is by invitation here. Ask an organization's admin for one.",
    );
  await methods.require('password');
}
