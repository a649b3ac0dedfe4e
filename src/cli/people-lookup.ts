import type { MandateClient } from '../client/index.js';
import { everyItem, idOf } from './lists.js';

/** Of users who are named by email or id. */
export function userIdsOf(client: MandateClient, given: readonly string[]): Promise<string[]> {
  const users = () =>
    everyItem(async (page) => {
      const reply = await client.user.listUsers(page);
      const named = reply.users.map(({ id, email, name }) => ({ id, name: (email || name).toLowerCase() }));
      return [named, reply.nextPageToken];
    });
  return Promise.all(given.map((each) => idOf('user', each.toLowerCase(), users())));
}

export function groupIdOf(client: MandateClient, given: string): Promise<string> {
  const groups = everyItem(async (page) => {
    const reply = await client.group.listGroups(page);
    return [reply.groups, reply.nextPageToken];
  });
  return idOf('group', given, groups);
}
