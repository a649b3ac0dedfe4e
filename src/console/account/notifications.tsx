import { Badge } from '@mantine/core';
import { Link } from 'wouter';
import { type Notification, NotificationService } from '../../../gen/mandate/documents/v1/notification_pb.js';
import { UserService } from '../../../gen/mandate/identity/v1/user_pb.js';
import { call, refresh } from '../api/calls.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { perform } from '../forms/actions.js';
import { goTo } from '../ui/actions.js';
import { Faint, Time } from '../ui/cells.js';
import { Block, Card, Page } from '../ui/page.js';
import { Empty, Failure } from '../ui/states.js';
import { List } from '../ui/table.js';
import { tellFailure } from '../ui/toasts.js';
import { StepApprovalCard } from '../workflows/approval.js';
import { useWaiting } from './inbox.js';

const { listNotifications, markNotificationsRead } = NotificationService.method;

const deeds: Record<string, string> = {
  'document.submitted': 'asks you to review',
  'document.withdrawn': 'has withdrawn',
  'document.approved': 'has approved',
  'document.changes_requested': 'has requested changes to',
};

export default function Notifications() {
  const enabled = useSession().may(listNotifications);
  const list = useList(listNotifications, {}, (reply) => reply.notifications, { enabled });
  const { steps, chats, consents, invitations, count, error } = useWaiting();
  const hasUnread = list.data?.some(({ readTime }) => !readTime);
  return (
    <Page title="Notifications" narrow>
      <Block title="Waiting for you">
        {error && <Failure error={error} />}
        {count === 0 && !error && <Empty title="Nothing waits for your decision" />}
        {consents.map(({ id, consumerName, purpose }) => (
          <Card
            key={id}
            title={`${consumerName} asks to act for you`}
            about={purpose}
            actions={[goTo('Review the request', `/consents/${id}`)]}
          />
        ))}
        {steps.map((approval) => (
          <StepApprovalCard key={approval.id} approval={approval} />
        ))}
        {chats.map(({ id, tool, conversationId }) => (
          <Card
            key={id}
            title={`A chat wants to use ${tool}`}
            actions={[goTo('Open the chat', `/chat/${conversationId}`)]}
          />
        ))}
        {invitations.map(({ organizationId, organizationName }) => (
          <Card
            key={organizationId}
            title={`${organizationName} has invited you`}
            actions={[
              perform({
                label: 'Join',
                method: UserService.method.acceptInvitation,
                request: { organizationId },
                done: `You have joined ${organizationName}.`,
              }),
            ]}
          />
        ))}
      </Block>
      {enabled && (
        <Block
          title="Documents"
          actions={[
            hasUnread &&
              perform({ label: 'Mark all as read', method: markNotificationsRead, request: { all: true } }),
          ]}
        >
          <List
            of={list}
            empty={[
              'No news',
              'You are told here when a document is submitted to you, approved or sent back.',
            ]}
            columns={{
              What: (row) => <News notification={row} />,
              When: ({ createTime }) => <Time at={createTime} />,
              Status: ({ readTime }) => (readTime ? <Faint>Read</Faint> : <Badge>New</Badge>),
            }}
          />
        </Block>
      )}
    </Page>
  );
}

function News({
  notification: { id, type, userNames, actorUserId, documentId, title, comment },
}: {
  notification: Notification;
}) {
  const markRead = () =>
    call(markNotificationsRead, { ids: [id] }).then(() => refresh(listNotifications), tellFailure);
  return (
    <>
      {userNames[actorUserId] || 'Someone'} {deeds[type] ?? type}{' '}
      <Link href={`/documents/${documentId}`} onClick={markRead}>
        {title || 'Untitled'}
      </Link>
      {comment && <blockquote className="comment">{comment}</blockquote>}
    </>
  );
}
