import { useQuery } from '@connectrpc/connect-query';
import { useQuery as useOwnQuery } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { ConversationService } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { FileService } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { call } from '../api/calls.js';
import { useSession } from '../api/session.js';
import { Uploader } from '../knowledge/uploader.js';
import { addModel } from '../models/model-form.js';
import { Buttons } from '../ui/actions.js';
import { Card } from '../ui/page.js';
import { Question } from './question.js';

const { listConversations, getConversation } = ConversationService.method;
/** With more chats than these, nobody is new. */
const firstChatCount = 5;

interface Progress {
  readonly hasModel: boolean;
  readonly hasFiles: boolean;
}

/** How far someone who can set Mandate up has come, until they have had a cited answer. */
export function useProgress(): Progress | undefined {
  const enabled = ['models:manage', 'models:call', 'files:write', 'files:read', 'apps:chat'].every(
    useSession().has,
  );
  const isNew =
    useOwnQuery({ queryKey: ['cited'], queryFn: hasCitedAnswer, enabled, gcTime: 0 }).data === false;
  const models = useQuery(ModelService.method.listModels, {}, { enabled: isNew }).data?.models;
  const files = useQuery(FileService.method.getFileStatistics, {}, { enabled: isNew }).data;
  if (!isNew || !models || !files) return undefined;
  return { hasModel: models.length > 0, hasFiles: Boolean(files.countsByStatus.completed) };
}

async function hasCitedAnswer(): Promise<boolean> {
  const { conversations, nextPageToken } = await call(listConversations, { pageSize: firstChatCount });
  if (nextPageToken) return true;
  const threads = await Promise.all(conversations.map(({ id }) => call(getConversation, { id })));
  return threads.some(({ messages }) => messages.some(({ citations }) => citations.length > 0));
}

export function Checklist({ progress: { hasModel, hasFiles } }: { progress: Progress }) {
  return (
    <Card
      title="Get your first cited answer"
      about="Three steps, from a model to an answer that shows where it comes from."
    >
      <ol className="checklist">
        <Step
          title="Add a model"
          about="Any of ten providers, or a server of your own. Its key is stored encrypted."
          isDone={hasModel}
        >
          {!hasModel && <Buttons actions={[addModel]} leads />}
        </Step>
        <Step
          title="Drop in files"
          about="Mandate reads them, scans too, and indexes every passage."
          isDone={hasFiles}
        >
          <Uploader />
        </Step>
        <Step title="Ask a question" about="The answer cites the passages that it rests on." isDone={false}>
          <Question disabled={!hasModel || !hasFiles} />
        </Step>
      </ol>
    </Card>
  );
}

function Step({
  title,
  about,
  isDone,
  children,
}: {
  title: string;
  about: string;
  isDone: boolean;
  children: ReactNode;
}) {
  return (
    <li data-done={isDone || undefined}>
      <span className="mark">
        {isDone && <Check role="img" aria-hidden={false} aria-label={`${title}: done`} />}
      </span>
      <div className="block">
        <div>
          <h3>{title}</h3>
          <p className="faint">{about}</p>
        </div>
        {children}
      </div>
    </li>
  );
}
