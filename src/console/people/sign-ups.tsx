import { RegistrationService } from '../../../gen/mandate/identity/v1/registration_pb.js';
import { useList } from '../api/paging.js';
import { perform } from '../forms/actions.js';
import { Time, Titled } from '../ui/cells.js';
import { Block } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Copyable } from '../ui/verbatim.js';

const { method } = RegistrationService;

/** Shown only while there are some. */
export function SignUps() {
  const list = useList(method.listRegistrations, {}, (reply) => reply.registrations);
  if (!list.data?.length && !list.error) return null;
  return (
    <Block title="Sign-ups" about="They wait for their address to be verified, in no organization yet.">
      <List
        of={list}
        empty="None"
        columns={{
          Email: (row) => <Titled title={row.email}>{row.name}</Titled>,
          'Signed up': (row) => <Time at={row.createTime} />,
        }}
        buttons={({ id }) => [
          perform({
            label: 'Get the link',
            method: method.createVerificationLink,
            request: { id },
            result: ({ link }) => (
              <Copyable text={link}>By passing it on, you vouch for the address.</Copyable>
            ),
          }),
        ]}
      />
    </Block>
  );
}
