import {
  OrganizationSchema,
  OrganizationService,
  UpdateOrganizationRequestSchema,
} from '../../../gen/mandate/identity/v1/organization_pb.js';
import type { Database } from '../../platform/database/database.js';
import { type Endpoint, implement } from '../../rpc/endpoint.js';
import { toPage } from '../../rpc/paging.js';
import { toTimestamp } from '../../rpc/times.js';
import { changesOf, requireText } from '../../rpc/update-mask.js';
import {
  changeOrganization,
  createOrganization,
  getOrganization,
  listOrganizations,
} from './organizations.js';
import type { OrganizationRow } from './queries.js';

export function organizationEndpoints(db: Database): Endpoint[] {
  return implement(OrganizationService, {
    async createOrganization({ name }, call) {
      return { organization: toOrganization(await createOrganization(call, name)) };
    },
    async getOrganization({ id }, { caller }) {
      return { organization: toOrganization(await getOrganization(db, caller, id)) };
    },
    async listOrganizations(request, { caller }) {
      const rows = await listOrganizations(db, caller, request);
      const { items, nextPageToken } = toPage(rows, request, OrganizationSchema, toOrganization);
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
  });
}

function toOrganization({ id, name, suspended, email_domains, external_id, created_at }: OrganizationRow) {
  return {
    id,
    name,
    suspended,
    emailDomains: email_domains,
    externalId: external_id ?? '',
    createTime: toTimestamp(created_at),
  };
}
