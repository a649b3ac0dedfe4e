import { timestampDate } from '@bufbuild/protobuf/wkt';
import { Stack } from '@mantine/core';
import type { Event } from '../../../gen/mandate/audit/v1/audit_pb.js';
import { consumers, users } from '../api/catalogues.js';
import { checkAddress } from '../api/errors.js';
import type { Listing } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { type Action, goTo } from '../ui/actions.js';
import { Faint, Name, Status, Time, Titled } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { counted, inWords, shortenIds } from '../ui/format.js';
import { List } from '../ui/table.js';
import { Json } from '../ui/verbatim.js';

const outcomes: Readonly<Record<string, string>> = {
  AccessDenied: 'REFUSED',
  AccessAllowed: 'ALLOWED',
  CallFailed: 'FAILED',
};

/** A decision is about a call, which it names. */
const deedOf = ({ action, details }: Event) =>
  inWords(String((outcomes[action] && details?.method) || action).replace(/(?<=[a-z])(?=[A-Z])/g, '_'));

/** Entries of the audit log. @param showsWho false where they are all of one actor */
export function Events({
  of,
  empty,
  showsWho = false,
}: {
  of: Listing<Event>;
  empty: string;
  showsWho?: boolean;
}) {
  const { has } = useSession();
  return (
    <List
      of={of}
      empty={empty}
      columns={{
        Action: (row) => (
          <Titled
            title={
              <>
                {deedOf(row)} {outcomes[row.action] && <Status is={outcomes[row.action]} />}
              </>
            }
          >
            {row.count > 1 && counted(row.count, 'time')}
          </Titled>
        ),
        Resource: (row) => <code title={row.resource}>{shortenIds(row.resource)}</code>,
        Who:
          showsWho &&
          (({ userId, effectiveUserId }) => (
            <>
              <Name of={users} id={userId} otherwise="The server" />{' '}
              {effectiveUserId !== userId && (
                <Faint>
                  for <Name of={users} id={effectiveUserId} />
                </Faint>
              )}
            </>
          )),
        When: (row) => <Time at={row.createTime} />,
      }}
      buttons={(row) => [
        row.action === 'AccessDenied' && (!showsWho || has('policies:read')) && explain(row),
        show(row),
      ]}
    />
  );
}

function explain({ details, resource, consentId, userId, consumerId }: Event) {
  const who: Record<string, string> = consentId
    ? { consent: consentId }
    : { user: userId, application: consumerId };
  return (
    Boolean(details?.permission) &&
    goTo(
      'Why?',
      checkAddress({
        permission: String(details?.permission),
        resource,
        method: String(details?.method),
        ...who,
      }),
    )
  );
}

const show = (event: Event): Action => ({
  label: 'Details',
  run: (open) =>
    open({
      title: deedOf(event),
      content: () => (
        <Stack>
          <Facts
            of={{
              Action: event.action,
              Resource: event.resource,
              Application: <Name of={consumers} id={event.consumerId} />,
              Consent: event.consentId,
              Time: event.createTime && timestampDate(event.createTime).toISOString(),
              Address: event.address,
              'Request id': event.requestId,
            }}
          />
          {Object.keys(event.details ?? {}).length > 0 && <Json of={event.details} />}
        </Stack>
      ),
    }),
});
