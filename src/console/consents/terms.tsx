import type { Consent } from '../../../gen/mandate/access/v1/consent_pb.js';
import { accounts, permissions as allPermissions } from '../api/catalogues.js';
import { Name } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { formatAmount, formatDollars, formatList, formatSeconds } from '../ui/format.js';

type Shown = Pick<
  Consent,
  'permissions' | 'resources' | 'channelPrefixes' | 'accountIds' | 'ttlSeconds' | 'spendLimitUsd'
> & {
  readonly totals: readonly { currency: string; amount: string; used?: string }[];
};

/** What a consent allows, for how long and for how much, in plain words. */
export function Terms({ of }: { of: Shown }) {
  const { permissions, resources, channelPrefixes, accountIds, ttlSeconds, spendLimitUsd, totals } = of;
  const { choices } = allPermissions.useChoices();
  const money = totals.map(
    ({ amount, currency, used }) =>
      `${formatAmount(amount, currency)}${used ? ` (${formatAmount(used)} used)` : ''}`,
  );
  return (
    <Facts
      of={{
        'It may': (
          <ul className="plain-list">
            {permissions.map((name) => (
              <li key={name} title={name}>
                {choices?.find(({ value }) => value === name)?.detail ?? name}
              </li>
            ))}
          </ul>
        ),
        'Only on': formatList(resources),
        'Only channels':
          channelPrefixes.length > 0 && `whose names begin with ${formatList(channelPrefixes)}`,
        'Only accounts': accountIds.length > 0 && <Name of={accounts} id={accountIds} />,
        'For how long': `${formatSeconds(ttlSeconds)}, unless it is revoked sooner`,
        'Spend on models': spendLimitUsd
          ? `At most ${formatDollars(spendLimitUsd)}`
          : 'No limit of its own. Budgets still hold.',
        'Money it may move': money.length > 0 ? `At most ${formatList(money)}` : 'None',
      }}
    />
  );
}
