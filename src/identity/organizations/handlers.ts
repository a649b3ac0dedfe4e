import {
  OrganizationSchema,
  OrganizationService,
  UpdateOrganizationRequestSchema,
} from '../../../gen/mandate/identity/v1/organization_pb.js';
import type { Database } from '../../platform/database/database.js';
import { allOrganizations, isSystemAdmin } from '../../rpc/caller.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { listPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf, requireText } from '../../rpc/update-mask.js';
import type { DeleteOrganization } from './deletion.js';
import {
  changeOrganization,
  createOrganization,
  getOrganization,
  listOrganizations,
} from './organizations.js';
import type { OrganizationRow } from './queries.js';

export function organizationEndpoints(db: Database, deleteOrganization: DeleteOrganization): Endpoint[] {
  return implement(OrganizationService, {
    async createOrganization(request, call) {
      return { organization: toOrganization(await createOrganization(call, request)) };
    },
    async getOrganization({ id }, call) {
      const organization = toOrganization(await getOrganization(db, call.caller, id));
      if (id !== call.caller.organizationId) call.visit = id;
      return { organization };
    },
    async listOrganizations(request, call) {
      if (isSystemAdmin(call.caller)) call.visit = allOrganizations;
      const { items, nextPageToken } = await listPage(call, request, {
        schema: OrganizationSchema,
        select: (page) => listOrganizations(db, call.caller, page),
        toItem: toOrganization,
      });
      return { organizations: items, nextPageToken };
    },
    async updateOrganization(request, call) {
      const changes = changesOf(UpdateOrganizationRequestSchema, request);
      requireText('name', changes.name);
      return { organization: toOrganization(await changeOrganization(call, request.id, changes)) };
    },
    async suspendOrganization({ id }, call) {
      return { organization: toOrganization(await changeOrganization(call, id, { suspended: true })) };
    },
    async resumeOrganization({ id }, call) {
      return { organization: toOrganization(await changeOrganization(call, id, { suspended: false })) };
    },
    deleteOrganization: ({ id }, call) => deleteOrganization(call, id).then(() => ({})),
  });
}

function toOrganization({
  id,
  name,
  suspended,
  email_domains,
  external_id,
  plan,
  is_being_deleted,
  created_at,
}: OrganizationRow) {
  return {
    id,
    name,
    suspended,
    beingDeleted: is_being_deleted,
    emailDomains: email_domains,
    externalId: external_id ?? '',
    plan: plan ?? '',
    createTime: toTimestamp(created_at),
  };
}
