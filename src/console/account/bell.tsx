import { useQuery } from '@connectrpc/connect-query';
import { ActionIcon } from '@mantine/core';
import { Bell as BellIcon } from 'lucide-react';
import { Link } from 'wouter';
import { DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { NotificationService } from '../../../gen/mandate/documents/v1/notification_pb.js';
import { refresh } from '../api/calls.js';
import { useSession } from '../api/session.js';
import { useNews } from '../api/streams.js';
import { useWaiting } from './inbox.js';

const { listNotifications } = NotificationService.method;
const { getDocument, listDocuments, listReviewQueue } = DocumentService.method;
/** For someone who may not read signals, and for an outage of them. */
const pollMs = 60_000;

export default function Bell() {
  const enabled = useSession().may(listNotifications);
  const unread =
    useQuery(listNotifications, { pageSize: 1 }, { enabled, refetchInterval: pollMs }).data?.unreadCount ?? 0;
  const count = unread + useWaiting().count;
  useNews('sys.notifications', () => refresh(listNotifications, getDocument, listDocuments, listReviewQueue));
  return (
    <ActionIcon
      component={Link}
      href="/notifications"
      size="lg"
      className="bell"
      aria-label={count > 0 ? `Notifications: ${count} new` : 'Notifications'}
    >
      <BellIcon size={18} />
      {count > 0 && <span className="bell-count">{count > 99 ? '99+' : count}</span>}
    </ActionIcon>
  );
}
