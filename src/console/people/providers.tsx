import { useQuery } from '@connectrpc/connect-query';
import { AuthService } from '../../../gen/mandate/identity/v1/auth_pb.js';
import {
  IdentityProviderService,
  type SignInCheck,
  SignInMethod,
} from '../../../gen/mandate/identity/v1/provider_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { ask, confirm, perform, toggle } from '../forms/actions.js';
import { oneOf } from '../ui/actions.js';
import { Status, Titled } from '../ui/cells.js';
import { Block, Card, Page } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { List, Table } from '../ui/table.js';
import { Copyable } from '../ui/verbatim.js';
import { Verdict } from '../ui/verdict.js';
import { fieldsOf, types } from './provider-form.js';

const { method } = IdentityProviderService;

const ways = [
  { way: SignInMethod.PASSWORD, label: 'Passwords' },
  { way: SignInMethod.SINGLE_SIGN_ON, label: 'Single sign-on' },
  { way: SignInMethod.DIRECT_LOGIN, label: 'DirectLogin' },
  { way: SignInMethod.OUTSIDE_JWT, label: "Outside issuers' JWTs" },
  { way: SignInMethod.GATEWAY_LOGIN, label: 'GatewayLogin' },
  { way: SignInMethod.DAUTH, label: 'DAuth' },
];

const showChecks = ({ checks }: { checks: SignInCheck[] }) =>
  checks.map(({ name, passed, message }) => (
    <Verdict key={name} passed={passed} title={name}>
      {message}
    </Verdict>
  ));

export default function Providers() {
  const { has, organizationId } = useSession();
  const add = [...types].map(([type, label]) =>
    ask({
      label,
      title: `New provider: ${label}`,
      method: method.createIdentityProvider,
      initial: { type, settings: {} },
      fields: [
        { name: 'name', placeholder: 'company' },
        ...fieldsOf(type),
        has('system:manage') && { name: 'system', label: 'For the whole installation' },
      ],
      submit: 'Create',
      result: ({ identityProvider: made }) =>
        made?.redirectUri && (
          <Copyable text={made.redirectUri}>Register this redirect address at the provider:</Copyable>
        ),
    }),
  );
  return (
    <Page
      title="Sign-in"
      about="Who may vouch for a person: single sign-on providers, outside issuers and gateways."
      actions={[oneOf('New provider', add)]}
    >
      <List
        of={useList(method.listIdentityProviders, {}, (reply) => reply.identityProviders)}
        empty="No providers"
        columns={{
          Name: (row) => <Titled title={row.settings?.displayName || row.name}>{row.redirectUri}</Titled>,
          Type: (row) => types.get(row.type),
          For: (row) => (row.organizationId ? 'This organization' : 'The installation'),
          Status: (row) => <Status is={row.disabled ? 'DISABLED' : 'ENABLED'} />,
        }}
        buttons={({ id }) => [
          perform({
            label: 'Test',
            method: method.testIdentityProvider,
            request: { id },
            result: showChecks,
          }),
        ]}
        menu={(row) => [
          ask({
            label: 'Edit',
            title: `Edit ${row.name}`,
            method: method.updateIdentityProvider,
            initial: row,
            fields: fieldsOf(row.type, row.secretSet),
          }),
          toggle(method.updateIdentityProvider, row),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'Its identities and logins end. The users stay.',
            method: method.deleteIdentityProvider,
            request: { id: row.id },
          }),
        ]}
      />
      <Card title="Your sign-in page">
        <Copyable text={`${location.origin}/?organization=${organizationId}`}>
          At this address, people are offered this organization's own providers, and see its branding.
        </Copyable>
      </Card>
      {has('system:manage') && <Ways />}
    </Page>
  );
}

function Ways() {
  return (
    <Block
      title="Ways in"
      about="For the whole installation. API keys always work."
      actions={[
        perform({
          label: 'Test passwords and mail',
          method: method.testPasswordLogin,
          request: {},
          result: showChecks,
        }),
      ]}
    >
      <Loaded from={useQuery(AuthService.method.listSignInOptions)}>
        {({ methods }) => (
          <Table
            rows={ways}
            columns={{
              Way: (row) => row.label,
              Status: (row) => <Status is={methods.includes(row.way) ? 'ENABLED' : 'DISABLED'} />,
            }}
            buttons={({ way, label }) => [
              methods.includes(way)
                ? confirm({
                    label: 'Switch off',
                    title: `Switch off ${label}?`,
                    about: 'The logins that came this way are refused at once. Yours may be one of them.',
                    method: method.setSignInMethod,
                    request: { method: way },
                  })
                : perform({
                    label: 'Switch on',
                    method: method.setSignInMethod,
                    request: { method: way, enabled: true },
                  }),
            ]}
          />
        )}
      </Loaded>
    </Block>
  );
}
