import { useQuery } from '@connectrpc/connect-query';
import { Alert, Group, Textarea, VisuallyHidden } from '@mantine/core';
import { useState } from 'react';
import { useParams } from 'wouter';
import {
  DocumentService,
  DocumentStatus,
  type Document as Stored,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import { call, refresh } from '../api/calls.js';
import { spaces } from '../api/catalogues.js';
import { useSession } from '../api/session.js';
import { perform } from '../forms/actions.js';
import { type Action, Buttons } from '../ui/actions.js';
import { Faint, Name, Status, Time } from '../ui/cells.js';
import { useParam } from '../ui/filters.js';
import { LoadedPage } from '../ui/loaded-page.js';
import { Back, Page, useTitle } from '../ui/page.js';
import { Failure } from '../ui/states.js';
import { tell } from '../ui/toasts.js';
import { approve, exports, manage, remove, requestChanges } from './actions.js';
import { type DraftState, findStranded } from './draft.js';
import { History } from './history.js';
import { DraftNotice, ReviewNotice } from './notices.js';
import RichText from './rich-text.js';
import { useDraft } from './use-draft.js';

const { method } = DocumentService;
const back = { href: '/documents', label: 'Documents' };

const statusTexts: Record<DraftState['status'], string> = {
  saved: 'Saved',
  unsaved: 'Unsaved changes',
  saving: 'Saving…',
  failed: 'Not saved',
  conflict: 'Not saved',
};

export default function Document() {
  // A text that was left unsaved must be judged against the newest version, and not one from a cache.
  const { id = '' } = useParams();
  const query = useQuery(method.getDocument, { id }, { gcTime: 0 });
  const { userId } = useSession();
  const stranded = query.error && !query.data && findStranded(userId, id);
  if (stranded)
    return (
      <Page title={stranded.title || 'Untitled'} back={back} narrow>
        <Failure error={query.error} refetch={query.refetch} />
        <Alert color="orange">
          This browser has kept your unsaved text of it, which you can copy from here.
        </Alert>
        <RichText label="Text" json={stranded.contentJson} />
      </Page>
    );
  return (
    <LoadedPage from={query} title="Document" back={back}>
      {({ document }) => document && <Desk document={document} />}
    </LoadedPage>
  );
}

function Desk({ document }: { document: Stored }) {
  const { id, status, authorUserId, assignedUserIds, userNames, spaceId, updateTime } = document;
  const { userId, has } = useSession();
  const [draft, state] = useDraft(document);
  const [, setHistory] = useParam('history');
  const [isRevising, setRevising] = useState(false);
  const [lacksTitle, setLacksTitle] = useState(false);
  const title = state.title || 'Untitled';
  useTitle(title);

  const isAuthors = authorUserId === userId || has('documents:manage');
  const isInReview = status === DocumentStatus.IN_REVIEW;
  const mayWrite = isAuthors && has('documents:write') && !isInReview;
  const isEditing = mayWrite && (status === DocumentStatus.DRAFT || isRevising || state.status !== 'saved');
  const isReviewer = isInReview && assignedUserIds.includes(userId);

  const submit: Action = {
    label: 'Submit for approval',
    method: method.submitDocument,
    async run() {
      if (!state.title.trim()) return setLacksTitle(true);
      if (!(await draft.save())) return;
      await call(method.submitDocument, { id, version: draft.state.version });
      setRevising(false);
      await refresh();
      tell('It is with its reviewers.');
    },
  };
  const actions = [
    isReviewer
      ? approve(document)
      : isAuthors && status === DocumentStatus.DRAFT
        ? submit
        : mayWrite && !isEditing && { label: 'Edit', run: () => setRevising(true) },
    isReviewer && requestChanges(document),
    isInReview &&
      isAuthors &&
      perform({ label: 'Withdraw', method: method.withdrawDocument, request: { id } }),
    isEditing && { label: 'Save', run: () => draft.save() },
    { label: 'History', run: () => draft.save().then(() => setHistory(String(draft.state.version))) },
  ];
  return (
    <div className="page" data-narrow>
      <Group justify="space-between" gap="xs">
        <Back {...back} />
        <Buttons
          actions={actions}
          more={[...exports(document, () => draft.save()), manage(document), remove(document)]}
          leads
        />
      </Group>
      <header className="block">
        {isEditing ? (
          <>
            <VisuallyHidden component="h1">{title}</VisuallyHidden>
            <Textarea
              variant="unstyled"
              className="document-title"
              aria-label="Title"
              placeholder="Untitled"
              autosize
              value={state.title}
              error={lacksTitle && !state.title.trim() && 'It needs a title before it can be submitted.'}
              onChange={({ currentTarget }) =>
                draft.change({ title: currentTarget.value.replaceAll('\n', ' ') })
              }
              onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
            />
          </>
        ) : (
          <h1 className="document-title">{title}</h1>
        )}
        <Group gap="xs">
          <Status is={DocumentStatus[status]} />
          <Faint>
            {userNames[authorUserId]} · <Name of={spaces} id={spaceId} /> · version {document.version},{' '}
            <Time at={updateTime} />
          </Faint>
        </Group>
      </header>
      <ReviewNotice document={document} />
      <DraftNotice document={document} draft={draft} state={state} mayWrite={mayWrite} />
      <RichText
        key={state.generation}
        label="Text"
        json={state.contentJson}
        onChange={isEditing ? (contentJson) => draft.change({ contentJson }) : undefined}
        status={<output className="faint">{statusTexts[state.status]}</output>}
      />
      <History document={document} mayRestore={mayWrite && state.status === 'saved'} />
    </div>
  );
}
