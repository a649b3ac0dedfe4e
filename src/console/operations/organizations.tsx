import { OrganizationService } from '../../../gen/mandate/identity/v1/organization_pb.js';
import { PlanService } from '../../../gen/mandate/settings/v1/plan_pb.js';
import { catalogue } from '../api/catalogue.js';
import { useList } from '../api/paging.js';
import { switchOrganization } from '../api/session.js';
import { ask, confirm, perform } from '../forms/actions.js';
import { Faint, Status, Time, Titled } from '../ui/cells.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = OrganizationService;

const plans = catalogue(PlanService.method.listPlans, {}, (reply) =>
  reply.plans.map(({ name }) => ({ value: name, label: name })),
);

const fields = [
  { name: 'name', required: true, half: true },
  { name: 'plan', from: plans, placeholder: 'No limits', half: true },
] as const;

export default function Organizations() {
  return (
    <Page
      title="Organizations"
      about="The tenants of this installation. What you do in one that is not your own is written to its audit log."
      actions={[
        ask({ label: 'New organization', method: method.createOrganization, fields, submit: 'Create' }),
      ]}
    >
      <List
        of={useList(method.listOrganizations, {}, (reply) => reply.organizations)}
        empty="No organizations"
        columns={{
          Name: (row) => <Titled title={row.name}>{row.emailDomains.join(', ')}</Titled>,
          Plan: (row) => row.plan || <Faint>No limits</Faint>,
          Status: (row) => (
            <Status is={row.beingDeleted ? 'DELETING' : row.suspended ? 'SUSPENDED' : 'ACTIVE'} />
          ),
          Created: (row) => <Time at={row.createTime} />,
        }}
        buttons={({ id }) => [{ label: 'Work in it', run: () => switchOrganization(id) }]}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: `Edit ${row.name}`,
            method: method.updateOrganization,
            initial: row,
            fields: [
              ...fields,
              { name: 'emailDomains', hint: 'A new user with a verified address in one of these joins it.' },
              { name: 'externalId', hint: 'What an outside issuer calls it.' },
            ],
          }),
          row.suspended
            ? perform({ label: 'Resume', method: method.resumeOrganization, request: { id: row.id } })
            : confirm({
                label: 'Suspend',
                title: `Suspend ${row.name}?`,
                about: 'Its calls are refused within a second. Its data stays.',
                method: method.suspendOrganization,
                request: { id: row.id },
              }),
          row.suspended &&
            confirm({
              label: 'Delete',
              title: `Delete ${row.name} for good?`,
              about:
                'All of its data and files go, and the users who are in no other organization. Only a backup brings them back.',
              method: method.deleteOrganization,
              request: { id: row.id },
            }),
        ]}
      />
    </Page>
  );
}
