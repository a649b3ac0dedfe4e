import { timestampMs } from '@bufbuild/protobuf/wkt';
import { type ApiKey, ConsumerService } from '../../../gen/mandate/identity/v1/consumer_pb.js';
import { applications, consumers, permissions, users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import { Faint, Name, Status, Tags, Time, Titled } from '../ui/cells.js';
import { CatalogueFilter, Filters, useParam } from '../ui/filters.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Copyable } from '../ui/verbatim.js';

const { method } = ConsumerService;

const statusOf = ({ revokeTime, expireTime }: ApiKey) =>
  revokeTime ? 'REVOKED' : expireTime && timestampMs(expireTime) < Date.now() ? 'EXPIRED' : 'ACTIVE';

export default function Keys() {
  const isManager = useSession().has('keys:manage');
  const [consumerId] = useParam('application');
  const add = ask({
    label: 'New key',
    method: method.createApiKey,
    initial: { consumerId },
    fields: [
      { name: 'name', half: true },
      { name: 'consumerId', label: 'Application', from: applications, half: true },
      isManager && { name: 'userId', label: 'Whose', from: users, placeholder: 'Yours', half: true },
      { name: 'expireTime', label: 'Expires', half: true },
      {
        name: 'permissions',
        label: 'Only these permissions',
        from: permissions,
        placeholder: "All of its user's",
      },
      { name: 'channelPrefixes', label: 'Only channels that begin with' },
    ],
    submit: 'Create',
    result: ({ secret }) => <Copyable text={secret}>Copy the key now. It is not shown again.</Copyable>,
  });
  return (
    <Page
      title="API keys"
      about="A key joins an application, which has the rate limits, to a user, who has the permissions."
      actions={[add]}
    >
      <Filters>
        <CatalogueFilter param="application" label="Application" all="Any application" from={applications} />
      </Filters>
      <List
        of={useList(method.listApiKeys, { consumerId }, (reply) => reply.apiKeys)}
        empty="No keys"
        columns={{
          Key: (row) => (
            <Titled title={row.name || 'Unnamed'}>{row.prefix && <code>{row.prefix}…</code>}</Titled>
          ),
          Application: (row) => <Name of={consumers} id={row.consumerId} />,
          User: isManager && ((row) => <Name of={users} id={row.userId} />),
          Permissions: (row) =>
            row.permissions.length > 0 ? (
              <Tags of={row.permissions} max={2} />
            ) : (
              <Faint>All of its user's</Faint>
            ),
          Status: (row) => <Status is={statusOf(row)} />,
          Expires: (row) => <Time at={row.expireTime} otherwise="Never" />,
        }}
        buttons={(row) => [
          statusOf(row) === 'ACTIVE' &&
            confirm({
              label: 'Revoke',
              title: `Revoke ${row.name || 'this key'}?`,
              about: 'Its calls, streams and runs end within a second.',
              method: method.revokeApiKey,
              request: { id: row.id },
            }),
        ]}
      />
    </Page>
  );
}
