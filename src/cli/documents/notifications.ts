import type { Command } from 'commander';
import { type Notification, NotificationSchema } from '../../../gen/mandate/documents/v1/notification_pb.js';
import { addClientCommand, type Connection, withConnection } from '../connection.js';
import { everyItem, formatTime, printList } from '../lists.js';

export function addNotificationCommand(program: Command): void {
  addClientCommand(program, 'notifications')
    .description('list your unread notifications')
    .option('--all', 'the read ones too')
    .option('--mark-read', 'and then mark these as read')
    .action((options, command: Command) =>
      withConnection(command, (connection) => notifications(connection, options)),
    );
}

async function notifications(
  { client, json }: Connection,
  { all, markRead }: { all?: boolean; markRead?: boolean },
): Promise<void> {
  const pages: Notification[][] = [];
  const listed = everyItem(async (page) => {
    const reply = await client.notification.listNotifications({ ...page, unreadOnly: !all });
    if (reply.notifications.length > 0) pages.push(reply.notifications);
    return [reply.notifications, reply.nextPageToken];
  });
  await printList(listed, json, NotificationSchema, [
    ['WHEN', 19, ({ createTime }) => formatTime(createTime)],
    ['WHAT', 19, ({ type }) => type.replace('document.', '').replace('_', ' ')],
    ['BY', 22, ({ actorUserId, userNames }) => userNames[actorUserId] ?? ''],
    [
      'DOCUMENT',
      0,
      ({ title, version, comment }) => `${title}, version ${version}${comment && `: ${comment}`}`,
    ],
  ]);
  if (markRead)
    for (const page of pages)
      await client.notification.markNotificationsRead({ ids: page.map(({ id }) => id) });
}
