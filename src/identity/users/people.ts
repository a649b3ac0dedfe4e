import type { CreateUserRequest, InviteUserRequest } from '../../../gen/mandate/identity/v1/user_pb.js';
import { newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { isSystemAdmin } from '../../rpc/caller.js';
import { isForeignAddress, lockAccount, lockOrMakeAccount, refuseTakenName } from '../accounts/accounts.js';
import { countInvitation, sendInvitation } from '../accounts/invitations.js';
import { holderOf } from '../accounts/links.js';
import { normalizeName } from '../accounts/names.js';
import { storePassword } from '../accounts/passwords.js';
import { selectAccountByName, updateAccount } from '../accounts/queries.js';
import { requireUnconfined } from '../credentials/demands.js';
import type { Identity } from '../identity.js';
import { requireRankOver } from '../roles/handing-out.js';
import { checkRoles } from '../roles/lookup.js';
import { requireRoomInPlan } from './plan.js';
import { insertMembership, insertUser, type MemberRow, selectMember, updateMembership } from './queries.js';
import { getMember, refuseDuplicate } from './users.js';

export interface Added {
  readonly member: MemberRow;
  /** Empty unless the person is invited and the link is not mailed. */
  readonly invitationLink: string;
}

/** Makes an account and its membership. The owner of an existing account is only invited. */
export async function addPerson(identity: Identity, call: Call, request: CreateUserRequest): Promise<Added> {
  const { caller } = call;
  const [email, username] = [normalizeName(request.email), normalizeName(request.username)];
  const membership = membershipOf(call, request);
  if (request.password) requireUnconfined(caller, 'set a password');
  const hash = request.password && (await identity.hasher.hashNew(call, 'password', request.password));
  const isTenant = !isSystemAdmin(caller);
  const isForeign = isTenant && (await isForeignAddress(identity.db, email, caller.organizationId));
  if (isForeign || (await selectAccountByName(identity.db, email)))
    await countInvitation(identity, call, email);
  return call.commit(describe, async (trx, announce) => {
    await checkRoles(trx, caller.organizationId, request.roles);
    const freshId = newId();
    const userId = await insertUser(trx, { id: freshId, email, is_service_account: false });
    const isNew = userId === freshId && !isForeign;
    await insertMembership(trx, {
      ...membership,
      user_id: userId,
      invited: !isNew,
      imposed: isNew && isTenant,
    }).catch(refuseDuplicate(email));
    await requireRankOver(trx, caller, userId, 'give these roles');
    await requireRoomInPlan(trx, caller.organizationId);
    if (isNew && username) await updateAccount(trx, userId, { username }).catch(refuseTakenName(username));
    if (isNew && hash)
      await storePassword(trx, announce, await lockAccount(trx, userId), hash, holderOf(caller));
    announce(`user/${userId}`);
    const invitationLink = isNew ? '' : await sendInvitation(identity, trx, call, userId);
    return { member: await getMember(trx, caller.organizationId, userId), invitationLink };
  });
}

export async function invitePerson(
  identity: Identity,
  call: Call,
  request: InviteUserRequest,
): Promise<Added> {
  const { organizationId } = call.caller;
  const email = normalizeName(request.email);
  const membership = membershipOf(call, request);
  await countInvitation(identity, call, email);
  return call.commit(describe, async (trx) => {
    await checkRoles(trx, organizationId, request.roles);
    const { id: userId } = await lockOrMakeAccount(trx, email);
    const earlier = await selectMember(trx, organizationId, userId);
    if (earlier?.invited) {
      await requireRankOver(trx, call.caller, userId, 'manage this user');
      await updateMembership(trx, earlier, { name: membership.name, roles: membership.roles });
    } else {
      await insertMembership(trx, { ...membership, user_id: userId, invited: true }).catch(
        refuseDuplicate(email),
      );
      await requireRoomInPlan(trx, organizationId);
    }
    await requireRankOver(trx, call.caller, userId, 'give these roles');
    const invitationLink = await sendInvitation(identity, trx, call, userId);
    return { member: await getMember(trx, organizationId, userId), invitationLink };
  });
}

function membershipOf({ caller }: Call, { name, roles }: { name: string; roles: readonly string[] }) {
  return {
    id: newId(),
    organization_id: caller.organizationId,
    is_service_account: false,
    name,
    roles: [...new Set(roles)],
  };
}

function describe({ member: { user_id, email, name, roles, invited } }: Added) {
  return { resource: `user/${user_id}`, details: { email, name, roles, invited } };
}
