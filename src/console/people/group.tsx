import { useQuery } from '@connectrpc/connect-query';
import { useParams } from 'wouter';
import { GroupService } from '../../../gen/mandate/identity/v1/group_pb.js';
import { UserService } from '../../../gen/mandate/identity/v1/user_pb.js';
import { users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { changesTo } from './groups.js';
import { memberColumns, nameOf } from './users.js';

const { method } = GroupService;
const back = { href: '/groups', label: 'Groups' };

export default function Group() {
  const { id } = useParams();
  const members = useList(UserService.method.listUsers, { groupId: id }, (reply) => reply.users);
  const add = ask({
    label: 'Add members',
    method: method.addGroupMembers,
    initial: { id },
    fields: [{ name: 'userIds', label: 'Members', from: users }],
    submit: 'Add',
  });
  return (
    <LoadedPage from={useQuery(method.getGroup, { id })} title="Group" back={back}>
      {({ group }) =>
        group && (
          <Page
            title={group.name}
            about={group.description}
            back={back}
            actions={[add]}
            more={changesTo(group)}
          >
            <List
              of={members}
              empty="No members"
              columns={memberColumns}
              buttons={(row) => [
                confirm({
                  label: 'Take out',
                  title: `Take ${nameOf(row)} out of ${group.name}?`,
                  about: 'They lose what the group has given them.',
                  method: method.removeGroupMembers,
                  request: { id, userIds: [row.id] },
                }),
              ]}
            />
          </Page>
        )
      }
    </LoadedPage>
  );
}
