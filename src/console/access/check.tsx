import { useQuery } from '@connectrpc/connect-query';
import { useSearchParams } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { Effect, PolicyService } from '../../../gen/mandate/access/v1/policy_pb.js';
import { refresh } from '../api/calls.js';
import { consumers, permissions, users } from '../api/catalogues.js';
import { checkAddress } from '../api/errors.js';
import { useSession } from '../api/session.js';
import { Form } from '../forms/form.js';
import { Status, Titled } from '../ui/cells.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Verdict } from '../ui/verdict.js';

const { checkAccess } = PolicyService.method;

export default function Check() {
  const [params] = useSearchParams();
  const mayAskForOthers = useSession().has('policies:read');
  const read = (name: string) => params.get(name) ?? '';
  const asked = {
    permission: read('permission'),
    resource: read('resource'),
    userId: read('user'),
    consumerId: read('application'),
    consentId: read('consent'),
    method: read('method'),
  };
  const query = useQuery(checkAccess, asked, { enabled: asked.permission !== '' });
  return (
    <Page
      title="Why was this refused?"
      about="What would be decided now, and on what ground. Nothing is done."
    >
      <Card>
        <Form
          key={String(params)}
          method={checkAccess}
          initial={asked}
          fields={[
            { name: 'permission', from: permissions, half: true },
            { name: 'resource', placeholder: 'Such as channel/orders', half: true },
            mayAskForOthers && {
              name: 'userId',
              label: 'Who calls',
              from: users,
              placeholder: 'You',
              half: true,
            },
            mayAskForOthers && {
              name: 'consumerId',
              label: 'Through',
              from: consumers,
              placeholder: 'A login',
              half: true,
            },
            { name: 'consentId', label: 'Under the consent', placeholder: 'Its id', half: true },
            { name: 'method', label: 'RPC', placeholder: 'Such as Publish', half: true },
          ]}
          submit="Check"
          onDone={(_, { permission, resource, userId, consumerId, consentId, method }) => {
            navigate(
              checkAddress({
                permission,
                resource,
                user: userId,
                application: consumerId,
                consent: consentId,
                method,
              }),
            );
            return refresh(checkAccess);
          }}
        />
      </Card>
      {!asked.permission && (
        <Empty title="Choose a permission">
          A refusal in the console or in the audit log leads here, filled in.
        </Empty>
      )}
      {asked.permission && (
        <Loaded from={query}>
          {({ allowed, reason, evaluations, policyId }) => (
            <>
              <Verdict passed={allowed} title={allowed ? 'Allowed' : 'Refused'}>
                {reason}
              </Verdict>
              {evaluations.length > 0 && (
                <Table
                  rows={evaluations}
                  columns={{
                    Policy: (row) => (
                      <Titled title={row.policyName}>
                        {row.policyId === policyId && 'This one decides'}
                      </Titled>
                    ),
                    Effect: (row) => <Status is={Effect[row.effect]} />,
                    'Its condition': (row) => row.failure || (row.matched ? 'Holds' : 'Does not hold'),
                  }}
                />
              )}
            </>
          )}
        </Loaded>
      )}
    </Page>
  );
}
