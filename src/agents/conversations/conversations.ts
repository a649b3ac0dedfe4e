import { sql } from 'kysely';
import type { ChatHistory } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { Role } from '../../../gen/mandate/models/v1/model_pb.js';
import type { Database, Transaction } from '../../platform/database/database.js';
import { onViolation } from '../../platform/database/faults.js';
import { ApiError, formatCount, notFound } from '../../platform/errors.js';
import type { Call } from '../../rpc/call.js';
import type { Caller } from '../../rpc/caller.js';
import { type ApprovalRow, deleteApproval } from '../approvals/queries.js';
import type { Settings } from '../apps/settings.js';
import type { Past } from '../chat/answering.js';
import {
  type ConversationRow,
  hasMoreConversations,
  insertConversation,
  insertMessages,
  selectConversation,
  selectTexts,
  updateConversation,
} from './queries.js';

const maxMessages = 2000;
const maxConversations = 10_000;
/** The most that one summary takes in, besides the last. */
const maxCompacted = 200;
const visitorLifetimeMs = 30 * 86_400_000;

type Terms = Pick<ConversationRow, 'id' | 'app_id' | 'central_point_id'> &
  Partial<Pick<ConversationRow, 'visitor_hash' | 'summary' | 'summed_count'>>;

export async function getConversation(db: Database, { caller }: Call, id: string): Promise<ConversationRow> {
  const conversation = await selectConversation(db, caller, id);
  if (!conversation) throw notFound('conversation', id);
  return conversation;
}

/** @param isPaused then its last message is the question */
export async function loadPast(
  db: Database,
  conversation: ConversationRow | undefined,
  { compacts, messageWindow }: Settings,
  isPaused: boolean,
): Promise<{ past: Past; question?: string }> {
  if (!conversation) return { past: { summary: '', from: 0, messages: [] } };
  const { summary, summed_count, message_count } = conversation;
  if (message_count >= maxMessages && !isPaused)
    throw new ApiError(
      'CAP_REACHED',
      `A conversation can have ${formatCount(maxMessages)} messages. Begin another.`,
    );
  const from = Math.max(
    compacts ? summed_count : 0,
    message_count - 1 - messageWindow - (compacts ? maxCompacted : 0),
  );
  const rows = await selectTexts(db, conversation, from);
  const question = isPaused ? rows.pop()?.text : undefined;
  const messages = rows.map(({ is_from_user, text }) => toMessage(is_from_user, text));
  return { past: { summary, from, messages }, question };
}

/** Of a conversation that the caller keeps. With nowhere to keep a summary, only the window's messages count. */
export function pastOf({ messages }: ChatHistory, { messageWindow }: Settings): Past {
  const latest = messages.slice(Math.max(0, messages.length - messageWindow));
  return { summary: '', from: 0, messages: latest.map(({ fromUser, text }) => toMessage(fromUser, text)) };
}

function toMessage(isFromUser: boolean, text: string) {
  return { role: isFromUser ? Role.USER : Role.ASSISTANT, text: text || '…' };
}

/** Whatever has waited for approval in it goes. @param approval the one that this turn has gone on from */
export async function appendTurn(
  trx: Transaction,
  caller: Caller,
  before: ConversationRow | undefined,
  { id, visitor_hash, ...terms }: Terms,
  messages: readonly { is_from_user: boolean; text: string; citations?: readonly object[] }[],
  approval: ApprovalRow | undefined,
): Promise<void> {
  const { organizationId: organization_id, effectiveUserId: user_id, consentId: consent_id = null } = caller;
  const changes = {
    ...terms,
    consent_id,
    expires_at: visitor_hash ? new Date(Date.now() + visitorLifetimeMs) : null,
  };
  const title = [...(messages[0]?.text ?? '').replace(/\s+/g, ' ').trim()].slice(0, 80).join('');
  const conversation = await (before
    ? updateConversation(trx, before, {
        ...changes,
        consent_id: sql`case when consent_id = ${consent_id} then consent_id end`,
        message_count: sql`message_count + ${messages.length}`,
        updated_at: sql`now()`,
      })
    : insertConversation(trx, {
        id,
        organization_id,
        user_id,
        visitor_hash,
        title,
        message_count: messages.length,
        ...changes,
      })
  ).catch(onViolation({ conversations_app_exists: () => notFound('app', terms.app_id) }));
  if (!conversation) throw notFound('conversation', id);
  const dropped = before && (await deleteApproval(trx, conversation));
  if (approval && dropped?.id !== approval.id)
    throw new ApiError(
      'APPROVAL_CLOSED',
      'The chat has been continued by another call. Read its conversation.',
    );
  if (!before && !visitor_hash && (await hasMoreConversations(trx, caller, maxConversations)))
    throw new ApiError(
      'CAP_REACHED',
      `A user can have ${formatCount(maxConversations)} conversations. Delete some.`,
    );
  const first = conversation.message_count - messages.length;
  await insertMessages(
    trx,
    messages.map(({ citations = [], ...message }, index) => ({
      organization_id,
      conversation_id: id,
      position: first + index,
      ...message,
      citations: JSON.stringify(citations),
    })),
  );
}
