import { useQuery } from '@connectrpc/connect-query';
import { Button, Group } from '@mantine/core';
import { useEffect, useEffectEvent, useRef } from 'react';
import { AppService, Mode } from '../../../gen/mandate/agents/v1/app_pb.js';
import { type Conversation, ConversationService } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { apps } from '../api/catalogues.js';
import { useSession } from '../api/session.js';
import { confirm } from '../forms/actions.js';
import { Buttons } from '../ui/actions.js';
import { CatalogueFilter, Filters, useParam } from '../ui/filters.js';
import { useTitle } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { Answer } from './answer.js';
import { ToolApprovals } from './approvals.js';
import { Composer } from './composer.js';
import { subjects } from './subjects.js';
import { type Turn, useTurns } from './turns.js';

interface ThreadProps {
  /** Empty until its first answer. */
  readonly id: string;
  readonly conversation?: Conversation;
  readonly earlier: readonly Turn[];
  readonly onBegun?: (id: string) => void;
}

export function Thread({ id, conversation, earlier, onBegun }: ThreadProps) {
  const [[appId], [resourceId]] = [useParam('app'), useParam('about')];
  const { turns, send, retry, stop } = useTurns(
    earlier,
    ({ conversationId }) => id || onBegun?.(conversationId),
  );
  const ask = (message: string) => send({ message, appId, resourceId, conversationId: id });
  const askPending = useEffectEvent(() => {
    const question = history.state?.question;
    if (!question) return;
    history.replaceState(null, '');
    void ask(question);
  });
  useEffect(askPending, []);
  useFollowing(turns);

  const title = conversation?.title || turns[0]?.question || 'New chat';
  useTitle(title);
  const remove =
    id &&
    confirm({
      label: 'Delete chat',
      title: 'Delete this chat?',
      about: 'Its messages, and what waits for approval in it, are gone for good.',
      method: ConversationService.method.deleteConversation,
      request: { id },
      next: '/chat',
    });
  return (
    <div className="thread">
      <Group component="header" justify="space-between" wrap="nowrap">
        <h1>{title}</h1>
        <Buttons actions={[]} more={[remove]} />
      </Group>
      <Setup appId={appId || (conversation?.appId ?? '')} hasSubject={Boolean(resourceId)} />
      <div className="turns" role="log" aria-busy={Boolean(stop)}>
        {turns.length === 0 && (
          <Empty title="Ask anything about your files">
            The answer draws only on what you may read, and cites it.
          </Empty>
        )}
        {turns.map((turn, index) => {
          const isLast = index === turns.length - 1;
          return (
            // biome-ignore lint/suspicious/noArrayIndexKey: turns are only ever added at the end.
            <div key={index} className="turn">
              {turn.question && <p className="question">{turn.question}</p>}
              <Answer turn={turn} isRunning={isLast && Boolean(stop)} onRetry={isLast ? retry : undefined} />
            </div>
          );
        })}
        {id && !stop && (
          <ToolApprovals conversationId={id} onDecided={(approvalId) => send({ approvalId })} />
        )}
        <Group gap="xs">
          {turns.at(-1)?.done?.suggestions.map((suggestion) => (
            <Button key={suggestion} variant="light" size="xs" onClick={() => ask(suggestion)}>
              {suggestion}
            </Button>
          ))}
        </Group>
      </div>
      <footer>
        <Composer
          placeholder="Message"
          keptAt={`/chat/${conversation?.id ?? ''}`}
          onSend={ask}
          onStop={stop}
        />
      </footer>
    </div>
  );
}

function Setup({ appId, hasSubject }: { appId: string; hasSubject: boolean }) {
  const { getApp } = AppService.method;
  const enabled = useSession().may(getApp) && appId !== '';
  const app = useQuery(getApp, { id: appId }, { enabled }).data?.app;
  return (
    <Filters>
      <CatalogueFilter param="app" label="App" all={app?.name ?? 'The default app'} from={apps} />
      {(hasSubject || app?.mode === Mode.GROUNDED) && (
        <CatalogueFilter
          param="about"
          label="What the chat is about"
          all="Choose a file or a collection"
          from={subjects}
        />
      )}
    </Filters>
  );
}

/** Keeps the newest text in view, unless the person has scrolled up to read. */
function useFollowing(turns: readonly Turn[]): void {
  const seen = useRef({ count: 0, height: 0 });
  useEffect(() => {
    const isAtEnd = scrollY + innerHeight >= seen.current.height - 80;
    const height = document.documentElement.scrollHeight;
    if (turns.length > 0 && (isAtEnd || turns.length !== seen.current.count))
      document.querySelector('.thread')?.scrollIntoView({ block: 'end' });
    seen.current = { count: turns.length, height };
  }, [turns]);
}
