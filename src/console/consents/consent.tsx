import { useQuery } from '@connectrpc/connect-query';
import { useParams } from 'wouter';
import {
  ConsentService,
  ConsentSource,
  ConsentStatus,
  type Consent as Grant,
} from '../../../gen/mandate/access/v1/consent_pb.js';
import { BudgetService } from '../../../gen/mandate/models/v1/budget_pb.js';
import { useRefreshOnChange } from '../api/calls.js';
import { users } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { perform } from '../forms/actions.js';
import { BudgetMeter } from '../money/budget-meter.js';
import { Events } from '../operations/events.js';
import { Buttons } from '../ui/actions.js';
import { Name, Status, Time } from '../ui/cells.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Block, Card, Page } from '../ui/page.js';
import { revoke } from './actions.js';
import { Terms } from './terms.js';

const { method } = ConsentService;
const back = { href: '/consents', label: 'Consents' };
const pollMs = 5000;

export default function Consent() {
  const query = useQuery(
    method.getConsent,
    { id: useParams().id },
    { refetchInterval: ({ state }) => state.data?.consent?.status === ConsentStatus.ACCEPTED && pollMs },
  );
  return (
    <LoadedPage from={query} title="Consent" back={back}>
      {({ consent }) => consent && <Details consent={consent} />}
    </LoadedPage>
  );
}

function Details({ consent }: { consent: Grant }) {
  const { id, consumerName, status, purpose, userId, source, endTime, expireTime, spendLimitUsd } = consent;
  const isOwn = useSession().userId === userId;
  const [isAsked, isInForce] = [status === ConsentStatus.REQUESTED, status === ConsentStatus.ACCEPTED];
  useRefreshOnChange(status, method.listConsentActivity, BudgetService.method.getBudget);
  const verb = isAsked ? 'asks to act' : isInForce ? 'may act' : 'may not act';
  const about = (
    <>
      {!isOwn && (
        <>
          For <Name of={users} id={userId} />.{' '}
        </>
      )}
      {source === ConsentSource.DELEGATION && 'An admin has allowed this, by a delegation. '}
      {isAsked ? 'The request expires' : isInForce ? 'It ends' : 'It ended'}{' '}
      <Time at={endTime ?? expireTime} />.
    </>
  );
  return (
    <Page
      title={`${consumerName} ${verb} for ${isOwn ? 'you' : 'a member'}`}
      about={about}
      badge={<Status is={ConsentStatus[status]} />}
      back={back}
      quiet
      actions={[revoke(consent)]}
      narrow
    >
      <Card>
        {purpose && <blockquote className="comment">{purpose}</blockquote>}
        <Terms of={consent} />
        {isAsked && isOwn && (
          <Buttons
            leads
            actions={[
              perform({
                label: 'Allow',
                method: method.acceptConsent,
                request: { id },
                done: `${consumerName} may now act for you.`,
              }),
              perform({ label: 'Decline', method: method.rejectConsent, request: { id } }),
            ]}
          />
        )}
        {spendLimitUsd && !isAsked && status !== ConsentStatus.REJECTED && (
          <Spent id={id} isLive={isInForce} />
        )}
      </Card>
      {isOwn && !isAsked && <Activity id={id} isLive={isInForce} />}
    </Page>
  );
}

function Spent({ id, isLive }: { id: string; isLive: boolean }) {
  const { getBudget } = BudgetService.method;
  const budget = useQuery(
    getBudget,
    { id },
    { enabled: useSession().may(getBudget), refetchInterval: isLive && pollMs },
  ).data?.budget;
  return budget && <BudgetMeter budget={budget} label="Spend" />;
}

function Activity({ id, isLive }: { id: string; isLive: boolean }) {
  const list = useList(method.listConsentActivity, { id }, (reply) => reply.events, {
    pollMs: () => isLive && pollMs,
  });
  return (
    <Block title="What it has done">
      <Events of={list} empty="Nothing so far" />
    </Block>
  );
}
