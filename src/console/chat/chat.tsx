import './chat.css';
import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { Link, useParams } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { ConversationService } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { readPages, useList } from '../api/paging.js';
import { Loaded } from '../ui/states.js';
import { Paged } from '../ui/table.js';
import { Thread } from './thread.js';
import { toTurns } from './turns.js';

const { listConversations, getConversation } = ConversationService.method;

const showing = (id: string) => ({ id, storedId: id, key: Math.random() });

export default function Chat() {
  const { id = '' } = useParams();
  const [shown, setShown] = useState(() => showing(id));
  // A new thread stays on the screen, with its steps and its cost, when it gets its address.
  if (id !== shown.id) setShown(id && history.state?.thread === shown.key ? { ...shown, id } : showing(id));
  const onBegun = (begunId: string) =>
    navigate(`/chat/${begunId}${location.search}`, { replace: true, state: { thread: shown.key } });
  return (
    <div className="chat">
      {shown.storedId ? (
        <Stored key={shown.key} id={shown.storedId} />
      ) : (
        <Thread key={shown.key} id={id} earlier={[]} onBegun={onBegun} />
      )}
      <Conversations currentId={id} onNew={() => setShown(showing(id))} />
    </div>
  );
}

function Stored({ id }: { id: string }) {
  const pages = useQuery({
    queryKey: ['conversation', id],
    queryFn: ({ signal }) => readPages(getConversation, { id }, signal),
    staleTime: 'static',
    gcTime: 0,
  });
  return (
    <div className="thread-place">
      <Loaded from={pages}>
        {(all) => (
          <Thread
            id={id}
            conversation={all[0]?.conversation}
            earlier={toTurns(all.flatMap(({ messages }) => messages))}
          />
        )}
      </Loaded>
    </div>
  );
}

function Conversations({ currentId, onNew }: { currentId: string; onNew(): void }) {
  const list = useList(listConversations, {}, (reply) => reply.conversations);
  return (
    <nav className="conversations" aria-label="Conversations">
      <Button
        component={Link}
        href="/chat"
        variant="default"
        leftSection={<Plus />}
        onClick={currentId ? undefined : onNew}
      >
        New chat
      </Button>
      <Paged of={list} empty="No chats yet">
        {(rows) => (
          <ul className="links">
            {rows.map(({ id, title }) => (
              <li key={id}>
                <Link href={`/chat/${id}`} aria-current={id === currentId ? 'page' : undefined}>
                  {title}
                </Link>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </nav>
  );
}
