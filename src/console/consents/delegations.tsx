import { DelegationService } from '../../../gen/mandate/access/v1/delegation_pb.js';
import { applications, groups, permissions } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm, perform } from '../forms/actions.js';
import { Name, Tags, Titled } from '../ui/cells.js';
import { formatSeconds } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { durations } from './actions.js';

const { method } = DelegationService;

const add = ask({
  label: 'New delegation',
  method: method.createDelegation,
  initial: { maxTtlSeconds: 900 },
  fields: [
    { name: 'consumerId', label: 'Application', from: applications, half: true },
    { name: 'groupId', label: 'For the members of', from: groups, half: true },
    { name: 'permissions', from: permissions },
    { name: 'maxTtlSeconds', label: 'Each consent lasts at most', choices: durations(300, 900, 3600) },
    { name: 'resources', label: 'Only these resources' },
    { name: 'channelPrefixes', label: 'Only channels that begin with' },
  ],
  submit: 'Create',
});

export default function Delegations() {
  return (
    <Page
      title="Delegations"
      about="An admin can let an application obtain short consents for a group, without asking each member. Anyone can opt out."
      actions={[add]}
    >
      <List
        of={useList(method.listDelegations, {}, (reply) => reply.delegations)}
        empty="No delegations"
        columns={{
          Application: ({ consumerName, optedOut }) => (
            <Titled title={consumerName}>{optedOut && 'You have opted out'}</Titled>
          ),
          Group: (row) => <Name of={groups} id={row.groupId} />,
          Permissions: (row) => <Tags of={row.permissions} />,
          'At a time': (row) => formatSeconds(row.maxTtlSeconds),
        }}
        buttons={({ consumerId, optedOut }) => [
          perform({
            label: optedOut ? 'Opt in' : 'Opt out',
            method: method.setDelegationOptOut,
            request: { consumerId, optedOut: !optedOut },
          }),
        ]}
        menu={({ id, consumerName }) => [
          confirm({
            label: 'Delete',
            title: `Delete the delegation of ${consumerName}?`,
            about: 'The consents that came from it are revoked.',
            method: method.deleteDelegation,
            request: { id },
          }),
        ]}
      />
    </Page>
  );
}
