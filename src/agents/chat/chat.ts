import { type ChatRequest, ChatStatus } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { isPerson } from '../../identity/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { invalidField, notFound } from '../../platform/errors.js';
import { newId } from '../../platform/ids.js';
import { requirePermissionOn } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { originOf } from '../../rpc/local.js';
import type { Agents } from '../agents.js';
import { getDecided, tellOf, toDecided } from '../approvals/approvals.js';
import { type ApprovalRow, insertApproval } from '../approvals/queries.js';
import { refuseDeleted } from '../apps/apps.js';
import { asksApproval } from '../apps/definition.js';
import { appendTurn, getConversation, loadPast, pastOf } from '../conversations/conversations.js';
import type { ConversationRow } from '../conversations/queries.js';
import { type PointRow, selectPoint } from '../points/queries.js';
import { Journal } from '../turn/journal.js';
import type { Emit } from '../turn/messages.js';
import { Turn } from '../turn/turn.js';
import { answer } from './answering.js';

export type Asked = Omit<ChatRequest, '$typeName'>;

/** Someone at a public central point. */
export interface Visitor {
  readonly point: PointRow;
  readonly tokenHash: string;
  readonly conversation: ConversationRow | undefined;
}

export interface ChatOptions {
  readonly emit?: Emit;
  readonly visitor?: Visitor;
}

/** What a request comes to. */
interface Subject {
  readonly conversation: ConversationRow | undefined;
  readonly appId: string;
  readonly pointId: string | null;
  readonly approval?: ApprovalRow;
}

/** One turn, from the request to its record. If it throws, the conversation is as it was. */
export async function chat(agents: Agents, call: Call, asked: Asked, { emit, visitor }: ChatOptions = {}) {
  const { db, pool } = agents;
  const { organizationId, userId, effectiveUserId, consentId } = call.caller;
  const { conversation, appId, pointId, approval } = visitor
    ? {
        conversation: visitor.conversation,
        appId: visitor.point.app_id,
        pointId: visitor.point.id,
        approval: undefined,
      }
    : await findSubject(agents, call, asked);
  const app = refuseDeleted(await pool.find(organizationId, appId));
  requirePermissionOn(call, 'apps:chat', { type: 'app', id: app.id });
  if (conversation && conversation.app_id !== app.id)
    requirePermissionOn(call, 'apps:chat', { type: 'app', id: conversation.app_id });
  const resourceId = approval?.resource_id ?? asked.resourceId;
  if (app.mode === 'grounded' && !resourceId.trim())
    throw invalidField('resource_id', 'is required in grounded mode: it names what the app may answer from.');

  const origin = originOf(call);
  const { definition, flow } = await pool.load(app);
  const { history } = asked;
  const { past, question = asked.message } = history
    ? { past: pastOf(history, definition.settings), question: undefined }
    : await loadPast(db, conversation, definition.settings, approval !== undefined);
  const canApprove =
    !visitor && !history && asksApproval(definition) && (await isPerson(db, effectiveUserId));
  const journal = new Journal(approval?.journal);
  const decided = approval && toDecided(db, approval, journal);
  const turn = new Turn(agents, definition, {
    origin,
    question,
    resourceId,
    canApprove,
    journal,
    decided,
    emit,
  });
  const { status, pause, suggestions, compacted } = await answer(turn, flow, past);

  const { report } = turn;
  const citations = status === ChatStatus.COMPLETED ? report.citations : [];
  const [conversationId, approvalId] = [history ? '' : (conversation?.id ?? newId()), pause ? newId() : ''];
  async function record(trx: Transaction): Promise<void> {
    if (history) return;
    const messages = [
      ...(approval ? [] : [{ is_from_user: true, text: question }]),
      ...(pause ? [] : [{ is_from_user: false, text: report.answer, citations }]),
    ];
    const terms = {
      id: conversationId,
      app_id: app.id,
      central_point_id: pointId,
      visitor_hash: visitor?.tokenHash,
      ...compacted,
    };
    await appendTurn(trx, call.caller, conversation, terms, messages, approval);
    if (!pause) return;
    const waiting = {
      id: approvalId,
      organization_id: organizationId,
      conversation_id: conversationId,
      resource_id: resourceId,
      ...pause.waiting,
    };
    await insertApproval(trx, {
      ...waiting,
      actor_user_id: userId,
      consent_id: consentId,
      journal: String(journal),
    });
  }
  const tell = () =>
    tellOf(
      agents,
      'requested',
      { id: approvalId, organization_id: organizationId, conversation_id: conversationId },
      [effectiveUserId],
    );
  // A stream has been audited, and has no receipt.
  if (call.endpoint.streams) {
    await db.transaction().execute(record);
    if (pause) await tell();
  } else {
    if (pause) call.afterCommit(tell);
    await call.commit({ resource: `app/${app.id}`, details: { conversation_id: conversationId } }, record);
  }
  return {
    conversationId,
    status,
    answer: report.answer,
    citations,
    approvalId,
    suggestions,
    warnings: report.warnings,
    usage: report.usage,
  };
}

async function findSubject(
  { db }: Agents,
  call: Call,
  { appId, centralPoint, conversationId, message, approvalId, history }: Asked,
): Promise<Subject> {
  const { organizationId } = call.caller;
  if (history && (conversationId || approvalId))
    throw invalidField(
      'history',
      'cannot go with conversation_id or approval_id, which name a stored conversation.',
    );
  if (approvalId) {
    if (message)
      throw invalidField(
        'message',
        'must be empty with approval_id. A new message drops what waits for approval.',
      );
    const approval = await getDecided(db, call, approvalId);
    const conversation = await getConversation(db, call, approval.conversation_id);
    return { conversation, appId: conversation.app_id, pointId: conversation.central_point_id, approval };
  }
  if (!message.trim()) throw invalidField('message', 'is required.');
  if (appId && centralPoint) throw invalidField('central_point', 'cannot go with app_id. Give one of them.');
  const conversation = conversationId ? await getConversation(db, call, conversationId) : undefined;
  const wanted = centralPoint
    ? { name: centralPoint }
    : !appId && conversation?.central_point_id && { id: conversation.central_point_id };
  const point = wanted ? await selectPoint(db, organizationId, wanted) : undefined;
  if (centralPoint && !point) throw notFound('central_point', 'of that name');
  return {
    conversation,
    appId: point?.app_id ?? (appId || (conversation?.app_id ?? '')),
    pointId: point?.id ?? null,
  };
}
