import { type Group, GroupService } from '../../../gen/mandate/identity/v1/group_pb.js';
import { roles } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import type { Actions } from '../ui/actions.js';
import { Tags, Titled } from '../ui/cells.js';
import { formatCount } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = GroupService;

const fields = [
  { name: 'name', required: true },
  { name: 'description', as: 'text' },
  { name: 'roles', from: roles, hint: 'Each member has these besides their own.' },
] as const;

export const changesTo = (group: Group): Actions => [
  ask({ label: 'Edit', title: `Edit ${group.name}`, method: method.updateGroup, initial: group, fields }),
  confirm({
    label: 'Delete',
    title: `Delete ${group.name}?`,
    about: 'Its members stay, and lose what it has given them.',
    method: method.deleteGroup,
    request: { id: group.id },
    next: '/groups',
  }),
];

export default function Groups() {
  return (
    <Page
      title="Groups"
      about="Sets of members, for roles, readers and budgets."
      actions={[
        ask({
          label: 'New group',
          method: method.createGroup,
          fields,
          submit: 'Create',
          next: ({ group }) => `/groups/${group?.id}`,
        }),
      ]}
    >
      <List
        of={useList(method.listGroups, {}, (reply) => reply.groups)}
        empty="No groups"
        columns={{
          Name: (row) => (
            <Titled href={`/groups/${row.id}`} title={row.name}>
              {row.description}
            </Titled>
          ),
          Roles: (row) => <Tags of={row.roles} />,
          Members: (row) => formatCount(row.memberCount),
        }}
        figures={['Members']}
        menu={changesTo}
      />
    </Page>
  );
}
