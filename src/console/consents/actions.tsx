import { type Consent, ConsentService, ConsentStatus } from '../../../gen/mandate/access/v1/consent_pb.js';
import type { Catalogue } from '../api/catalogue.js';
import { accounts, applications, permissions } from '../api/catalogues.js';
import { useSession } from '../api/session.js';
import { ask, confirm } from '../forms/actions.js';
import { formatSeconds } from '../ui/format.js';

const { createConsent, revokeConsent } = ConsentService.method;

export const durations = (...seconds: number[]) =>
  seconds.map((each) => ({ value: String(each), label: formatSeconds(each) }));

/** The person's own permissions, by what they mean. */
const lendable: Catalogue = {
  useChoices() {
    const { has } = useSession();
    const { choices, isClosed } = permissions.useChoices();
    return {
      isClosed,
      choices: choices
        ?.filter(({ value }) => has(value))
        .map(({ value, detail = value }) => ({ value, label: detail, detail: value })),
    };
  },
};

export const grant = ask({
  label: 'Grant a consent',
  about: 'The application acts for you, within what you allow here and never beyond your own rights.',
  method: createConsent,
  initial: { ttlSeconds: 3600 },
  fields: (typed) => [
    { name: 'consumerId', label: 'Application', from: applications },
    { name: 'permissions', label: 'It may', from: lendable },
    {
      name: 'ttlSeconds',
      label: 'For how long',
      choices: durations(900, 3600, 28_800, 86_400, 604_800, 2_592_000, 7_776_000),
      half: true,
    },
    { name: 'spendLimitUsd', label: 'Spend limit in dollars', placeholder: 'None', half: true },
    { name: 'purpose', as: 'text', placeholder: 'A note for yourself' },
    typed.permissions.some((name) => name.startsWith('ledger:')) && {
      heading: 'Money',
      parts: [
        { name: 'accountIds', label: 'Only these accounts', from: accounts },
        {
          name: 'totals',
          noun: 'total',
          blank: () => ({}),
          each: () => [
            { name: 'currency', half: true },
            { name: 'amount', label: 'At most', half: true },
          ],
        },
      ],
    },
    {
      heading: 'Narrow it further',
      folded: true,
      parts: [
        {
          name: 'resources',
          label: 'Only these resources',
          hint: 'Such as collection/<id> or channel/orders.',
        },
        { name: 'channelPrefixes', label: 'Only channels that begin with' },
      ],
    },
  ],
  submit: 'Grant',
  next: ({ consent }) => `/consents/${consent?.id}`,
});

export function revoke({ id, consumerName, status }: Consent) {
  return (
    status === ConsentStatus.ACCEPTED &&
    confirm({
      label: 'Revoke',
      title: `Revoke the consent of ${consumerName}?`,
      about: 'It stops acting within a second, also in what it has under way.',
      method: revokeConsent,
      request: { id },
      done: 'The consent is revoked.',
    })
  );
}
