import type { MessageInitShape } from '@bufbuild/protobuf';
import { createClient } from '@connectrpc/connect';
import { useEffect, useRef, useState } from 'react';
import {
  type ChatResponse,
  ChatService,
  type StreamChatRequestSchema,
  type StreamChatResponse,
  type ToolUse,
} from '../../../gen/mandate/agents/v1/chat_pb.js';
import type { Citation, Utterance } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { refresh } from '../api/calls.js';
import { transport } from '../api/transport.js';

const chats = createClient(ChatService, transport);

export type Request = Omit<MessageInitShape<typeof StreamChatRequestSchema>, '$typeName'>;

/** A step's name, or a call of a tool. */
export type Step = string | ToolUse;

export interface Turn {
  readonly question: string;
  readonly answer: string;
  readonly citations: readonly Citation[];
  readonly steps: readonly Step[];
  /** Of one that was asked on this page, as are the next three. */
  readonly request?: Request;
  readonly done?: ChatResponse;
  readonly error?: unknown;
  readonly isStopped?: boolean;
}

const blank: Turn = { question: '', answer: '', citations: [], steps: [] };

export function toTurns(messages: readonly Utterance[]): Turn[] {
  return messages.map(({ fromUser, text, citations }) =>
    fromUser ? { ...blank, question: text } : { ...blank, answer: text, citations },
  );
}

function withEvent(
  turn: Turn,
  { step, text, toolCall, toolResult, citation, done }: StreamChatResponse,
): Turn {
  if (done) return { ...turn, done, answer: done.answer, citations: done.citations };
  if (citation) return { ...turn, citations: [...turn.citations, citation] };
  if (toolResult) {
    const at = turn.steps.findLastIndex(
      (each) => typeof each !== 'string' && each.id === toolResult.id && !each.result,
    );
    return { ...turn, steps: at < 0 ? [...turn.steps, toolResult] : turn.steps.with(at, toolResult) };
  }
  const begun = toolCall ?? step;
  return begun ? { ...turn, steps: [...turn.steps, begun] } : { ...turn, answer: turn.answer + text };
}

/** The turns of one conversation, the last of which may be under way. Leaving the page stops it. */
export function useTurns(earlier: readonly Turn[], onDone: (reply: ChatResponse) => void) {
  const [turns, setTurns] = useState(earlier);
  const [running, setRunning] = useState<AbortController>();
  const latest = useRef<AbortController>(undefined);
  useEffect(() => () => latest.current?.abort(), []);
  const changeLast = (change: (turn: Turn) => Turn) =>
    setTurns((all) => all.with(-1, change(all.at(-1) ?? blank)));

  async function send(request: Request): Promise<void> {
    const stop = new AbortController();
    latest.current = stop;
    setRunning(stop);
    setTurns((all) => [...all, { ...blank, question: request.message ?? '', request }]);
    try {
      for await (const event of chats.streamChat(request, { signal: stop.signal })) {
        changeLast((turn) => withEvent(turn, event));
        if (event.done) onDone(event.done);
      }
    } catch (error) {
      changeLast((turn) => ({ ...turn, ...(stop.signal.aborted ? { isStopped: true } : { error }) }));
    } finally {
      setRunning(undefined);
      void refresh();
    }
  }

  function retry(): void {
    const request = turns.at(-1)?.request;
    if (!request) return;
    setTurns(turns.slice(0, -1));
    void send(request);
  }

  return { turns, send, retry, stop: running && (() => running.abort()) };
}
