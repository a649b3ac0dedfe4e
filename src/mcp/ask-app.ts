import type { Tool } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { type ChatResponse, ChatService, ChatStatus } from '../../gen/mandate/agents/v1/chat_pb.js';
import { ApiError } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import type { ToolResult } from '../plugins/index.js';
import type { LocalCalls, Origin } from '../rpc/local.js';

const maxNamedPoints = 50;

const optional = (description: string) => z.string().nullish().describe(description);
const schema = z.object({
  message: optional('What to ask. Required, unless approval_id is given'),
  app: optional("A central point's name, or an app's id. Leave it out for the default app"),
  conversation_id: optional('From an earlier answer, to go on with that conversation'),
  resource_id: optional('What the question is about, such as file/<id>'),
  approval_id: optional('From an earlier answer, to go on once the person has decided'),
});

export function describeAsking(pointNames: readonly string[]): Tool {
  const { $schema: _, ...parameters } = z.toJSONSchema(schema, { io: 'input' });
  const names =
    pointNames.length > 0 ? ` Its central points: ${pointNames.slice(0, maxNamedPoints).join(', ')}.` : '';
  return {
    name: 'ask_app',
    description: `Asks one of the organization's own agents, which answers with its tools and cites its sources.${names}`,
    inputSchema: JSON.parse(JSON.stringify(parameters)),
  };
}

export async function askApp(local: LocalCalls, origin: Origin, given: unknown): Promise<ToolResult> {
  const { data, error } = schema.safeParse(given);
  if (!data) return { error: z.prettifyError(error) };
  const app = data.app ?? '';
  const request = {
    ...(isUuid(app) ? { appId: app } : { centralPoint: app }),
    message: data.message ?? '',
    conversationId: data.conversation_id ?? '',
    resourceId: data.resource_id ?? '',
    approvalId: data.approval_id ?? '',
  };
  try {
    return { value: toAnswer(await local.call(origin, ChatService.method.chat, request)) };
  } catch (thrown) {
    origin.signal.throwIfAborted();
    if (thrown instanceof ApiError) return { error: thrown.message };
    throw thrown;
  }
}

function toAnswer({ status, answer, conversationId, citations, approvalId, warnings }: ChatResponse) {
  return {
    status: ChatStatus[status]?.toLowerCase() ?? '',
    answer,
    conversation_id: conversationId,
    citations: citations.map(({ number, fileId, filename, page }) => ({
      citation: number,
      file_id: fileId,
      filename,
      ...(page > 0 && { page }),
    })),
    ...(warnings.length > 0 && { warnings: warnings.map(({ message }) => message) }),
    ...(approvalId && {
      approval_id: approvalId,
      notice:
        "The person must approve a step in Mandate's console. Once they have decided, call again with approval_id alone.",
    }),
  };
}
