import { useQuery } from '@connectrpc/connect-query';
import { type Credential, CredentialService } from '../../../gen/mandate/vault/v1/credential_pb.js';
import {
  type CredentialType,
  CredentialTypeService,
  FieldKind,
} from '../../../gen/mandate/vault/v1/credential_type_pb.js';
import { useList } from '../api/paging.js';
import { ask, confirm, perform, toggle } from '../forms/actions.js';
import type { Field, Kind } from '../forms/fields.js';
import { changesBetween } from '../forms/places.js';
import { Faint, Status, Time, Titled } from '../ui/cells.js';
import { shortenIds } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { Json } from '../ui/verbatim.js';
import { Verdict } from '../ui/verdict.js';
import { connect } from './connecting.js';

const { method } = CredentialService;

const kinds: Partial<Record<FieldKind, Kind>> = {
  [FieldKind.SECRET]: 'secret',
  [FieldKind.NUMBER]: 'number',
  [FieldKind.BOOLEAN]: 'boolean',
};

const further = {
  heading: 'More',
  folded: true,
  parts: [
    { name: 'description', as: 'text' },
    { name: 'environment', placeholder: "The server's", half: true },
    { name: 'expireTime', label: 'Expires', half: true },
    { name: 'tags' },
  ],
} as const;

/** @param stored the secret fields that have a value */
function dataFields(type: CredentialType | undefined, stored: readonly string[] = []): Field<'data'>[] {
  return (type?.fields ?? [])
    .filter(({ hidden }) => !hidden)
    .map(({ name, label, kind, required, options, defaultValue }) => ({
      name: 'data',
      inside: [name],
      label: label || undefined,
      as: kinds[kind],
      required: required && !stored.includes(name),
      placeholder: stored.includes(name) ? 'Unchanged' : defaultValue,
      isOnByDefault: defaultValue === 'true',
      choices: kind === FieldKind.OPTION ? options.map((value) => ({ value, label: value })) : undefined,
    }));
}

export default function Credentials() {
  const types = useQuery(CredentialTypeService.method.listCredentialTypes).data?.credentialTypes;
  const typeOf = ({ type }: Pick<Credential, 'type'>) => types?.find(({ name }) => name === type);
  const add =
    types &&
    ask({
      label: 'New credential',
      method: method.createCredential,
      fields: (typed) => [
        { name: 'name', half: true },
        {
          name: 'type',
          choices: types
            .filter(({ disabled }) => !disabled)
            .map(({ name, displayName }) => ({ value: name, label: displayName || name })),
          half: true,
        },
        ...dataFields(typeOf(typed)),
        further,
      ],
      prepare: (request) => ({ ...request, data: request.data ?? {} }),
      submit: 'Create',
    });
  const change = (row: Credential) =>
    ask({
      label: 'Edit',
      title: `Edit ${row.name}`,
      method: method.updateCredential,
      initial: row,
      fields: [{ name: 'name', required: true }, ...dataFields(typeOf(row), row.secretFields), further],
      prepare: (request) => ({ ...request, data: changesBetween(row.data, request.data) }),
    });
  return (
    <Page
      title="Credentials"
      about="Keys and passwords for outside services, stored encrypted."
      actions={[add]}
    >
      <List
        of={useList(method.listCredentials, {}, (reply) => reply.credentials)}
        empty="No credentials"
        columns={{
          Name: (row) => <Titled title={shortenIds(row.name)}>{row.description}</Titled>,
          Type: (row) => typeOf(row)?.displayName || row.type,
          Environment: (row) => row.environment,
          'Last test': ({ lastTest, disabled }) =>
            disabled ? (
              <Status is="DISABLED" />
            ) : lastTest ? (
              <Status is={lastTest.passed ? 'PASSED' : 'FAILED'} />
            ) : (
              <Faint>Not tested</Faint>
            ),
          Expires: (row) => <Time at={row.expireTime} otherwise="Never" />,
        }}
        buttons={({ id }) => [
          perform({
            label: 'Test',
            method: method.testCredential,
            request: { id },
            result: ({ passed, message }) => (
              <Verdict passed={passed} title={passed ? 'It works' : 'It does not work'}>
                {message}
              </Verdict>
            ),
          }),
        ]}
        menu={(row) => [
          change(row),
          typeOf(row)?.category === 'source' && connect(row.id),
          perform({
            label: 'Reveal',
            method: method.revealCredential,
            request: { id: row.id },
            result: ({ data }) => <Json of={data} />,
          }),
          toggle(method.updateCredential, row),
          confirm({
            label: 'Delete',
            title: `Delete ${row.name}?`,
            about: 'Its secrets are gone for good. Nothing may be using it.',
            method: method.deleteCredential,
            request: { id: row.id },
          }),
        ]}
      />
    </Page>
  );
}
