import { useQuery } from '@connectrpc/connect-query';
import { Link } from 'wouter';
import { ConsentService, ConsentStatus } from '../../../gen/mandate/access/v1/consent_pb.js';
import { ConversationService } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { ProfileService } from '../../../gen/mandate/identity/v1/profile_pb.js';
import { FileService } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { UsageService } from '../../../gen/mandate/models/v1/usage_pb.js';
import { useWaiting } from '../account/inbox.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { startOfLastDays } from '../money/periods.js';
import { Time, Titled } from '../ui/cells.js';
import { Figures } from '../ui/figures.js';
import { formatCount, formatDollars } from '../ui/format.js';
import { Block, Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { List } from '../ui/table.js';
import { Checklist, useProgress } from './checklist.js';
import { Question } from './question.js';

const recent = { pageSize: 5 };

export default function Home() {
  const { has } = useSession();
  const name = useQuery(ProfileService.method.getProfile).data?.profile?.name;
  const progress = useProgress();
  return (
    <Page title={name ? `Welcome, ${name}` : 'Welcome'}>
      {progress ? <Checklist progress={progress} /> : has('apps:chat') && <Question />}
      <Standing />
      <div className="columns">
        {has('apps:chat') && <RecentChats />}
        {has('documents:read') && <RecentDocuments />}
      </div>
      {!has('organizations:read') && !has('apps:chat') && (
        <Empty title="You have few rights here">An admin can give you a role.</Empty>
      )}
    </Page>
  );
}

function Standing() {
  const { has, may, userId } = useSession();
  const [{ getUsageTotals }, { getFileStatistics }] = [UsageService.method, FileService.method];
  const usage = useQuery(
    getUsageTotals,
    { startTime: startOfLastDays(30) },
    { enabled: may(getUsageTotals) },
  ).data;
  const files = useQuery(getFileStatistics, {}, { enabled: may(getFileStatistics) }).data;
  const consents = useQuery(ConsentService.method.listConsents, {
    userId,
    status: ConsentStatus.ACCEPTED,
    pageSize: 1000,
  }).data;
  return (
    <Figures
      of={{
        'Waiting for you': <Link href="/notifications">{useWaiting().count}</Link>,
        'Consents in force': consents && (
          <Link href="/consents">{formatCount(consents.consents.length)}</Link>
        ),
        'Files you can read': files && <Link href="/files">{formatCount(files.fileCount)}</Link>,
        [`${has('usage:read') ? 'Spend' : 'Your spend'}, 30 days`]: usage && (
          <Link href="/usage">{formatDollars(usage.totals[0]?.usage?.costUsd || 0)}</Link>
        ),
      }}
    />
  );
}

function RecentChats() {
  const list = useList(ConversationService.method.listConversations, recent, (reply) => reply.conversations);
  return (
    <Block title="Recent chats">
      <List
        of={{ ...list, more: undefined }}
        empty="No chats yet"
        columns={{
          Chat: ({ id, title }) => <Titled href={`/chat/${id}`} title={title} />,
          When: (row) => <Time at={row.updateTime} />,
        }}
      />
    </Block>
  );
}

function RecentDocuments() {
  const list = useList(DocumentService.method.listDocuments, recent, (reply) => reply.documents);
  return (
    <Block title="Recent documents">
      <List
        of={{ ...list, more: undefined }}
        empty="No documents yet"
        columns={{
          Document: ({ id, title }) => <Titled href={`/documents/${id}`} title={title || 'Untitled'} />,
          When: (row) => <Time at={row.updateTime} />,
        }}
      />
    </Block>
  );
}
