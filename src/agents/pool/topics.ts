import type { AppRow } from '../apps/queries.js';

export type Order = 'load' | 'unload' | 'reload';

export const appTopic = (id: string) => `app/${id}`;

export const orderPrefix = 'pool/';

/** Announcing it has every node's pool do that. */
export function orderTopic(order: Order, { organization_id, id }: AppRow): string {
  return `${orderPrefix}${order}/${organization_id}/${id}`;
}

export function readOrder(topic: string): { order: Order; organizationId: string; id: string } {
  const [, order, organizationId = '', id = ''] = topic.split('/');
  return { order: order as Order, organizationId, id };
}
