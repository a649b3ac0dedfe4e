import { Alert, Button, Group, Stack } from '@mantine/core';
import { navigate } from 'wouter/use-browser-location';
import {
  type Document,
  DocumentService,
  DocumentStatus,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import { ReviewStatus } from '../../../gen/mandate/documents/v1/review_pb.js';
import { call } from '../api/calls.js';
import { messageOf } from '../api/errors.js';
import { type Action, Buttons } from '../ui/actions.js';
import { Time } from '../ui/cells.js';
import { formatList } from '../ui/format.js';
import type { Draft, DraftState } from './draft.js';

const { createDocument } = DocumentService.method;

export function ReviewNotice({
  document: { status, review, assignedUserIds, userNames, publishedVersion },
}: {
  document: Document;
}) {
  const nameOf = (id: string) => userNames[id] || review?.userNames[id] || 'a reviewer';
  if (status === DocumentStatus.IN_REVIEW)
    return (
      <Alert color="orange" role="status">
        Submitted <Time at={review?.submitTime} /> to{' '}
        {formatList(assignedUserIds.map(nameOf)) || 'its reviewers'}. It cannot be changed while it is in
        review.
      </Alert>
    );
  if (status !== DocumentStatus.DRAFT) return null;
  if (review?.status === ReviewStatus.CHANGES_REQUESTED)
    return (
      <Alert color="orange" role="status" title={`${nameOf(review.deciderUserId)} has requested changes`}>
        <span className="lines">{review.comment}</span>
      </Alert>
    );
  return (
    publishedVersion > 0 && (
      <Alert color="gray" role="status">
        Readers see version {publishedVersion} until this draft is approved.
      </Alert>
    )
  );
}

interface DraftNoticeProps {
  readonly document: Document;
  readonly draft: Draft;
  readonly state: DraftState;
  readonly mayWrite: boolean;
}

/** Says why a text is not saved, and offers the ways to keep it. */
export function DraftNotice({
  document,
  draft,
  state: { status, error, isRecovered },
  mayWrite,
}: DraftNoticeProps) {
  if (status === 'saved') return null;
  const saveApart: Action = {
    label: 'Save mine as a new document',
    method: createDocument,
    async run() {
      const { title, contentJson } = draft.state;
      const reply = await call(createDocument, { spaceId: document.spaceId, title, contentJson });
      draft.replaceWith(document);
      navigate(`/documents/${reply.document?.id}`);
    },
  };
  const discard: Action = {
    label: 'Discard mine',
    color: 'red',
    run: (open) =>
      open({
        title: 'Discard your changes?',
        size: 'md',
        content: (close) => <Discard close={close} discard={() => draft.replaceWith(document)} />,
      }),
  };
  const notice = (title: string, text: string, actions: Action[]) => (
    <Alert color="orange" title={title}>
      <Stack gap="xs">
        {text}
        <Buttons actions={actions} size="xs" />
      </Stack>
    </Alert>
  );
  if (!mayWrite)
    return notice(
      'Your changes are not saved',
      'The document cannot be changed now. What you see is your own text, which this browser keeps.',
      [saveApart, discard],
    );
  if (status === 'conflict')
    return notice(
      'A newer version was saved elsewhere',
      'Choose which text goes on top. The other stays in the history, where you can compare the two.',
      [
        { label: 'Keep mine', run: () => draft.resolve('mine') },
        { label: 'Take the other', run: () => draft.resolve('theirs') },
        saveApart,
      ],
    );
  if (error)
    return notice(
      'Your changes are not saved',
      `${messageOf(error)} ${draft.isAtRisk ? 'Keep this tab open.' : 'This browser keeps your text.'}`,
      [{ label: 'Try again', run: () => draft.save() }, saveApart],
    );
  return (
    isRecovered &&
    notice(
      'Your unsaved changes are back',
      'This browser has kept them from a tab that has not saved them.',
      [discard],
    )
  );
}

function Discard({ close, discard }: { close(): void; discard(): void }) {
  return (
    <Stack>
      They are saved nowhere else.
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={close}>
          Cancel
        </Button>
        <Button
          color="red"
          onClick={() => {
            discard();
            close();
          }}
        >
          Discard
        </Button>
      </Group>
    </Stack>
  );
}
