import {
  type Document,
  DocumentService,
  ExportFormat,
} from '../../../gen/mandate/documents/v1/document_pb.js';
import { spaces, users } from '../api/catalogues.js';
import { readPages } from '../api/paging.js';
import { ask, confirm, perform } from '../forms/actions.js';
import type { Action } from '../ui/actions.js';
import { saveAs } from '../ui/files.js';
import { TemplateChoice } from './template-choice.js';

const { method } = DocumentService;

export function write(initial: { spaceId?: string; templateId?: string }, label = 'New document') {
  return ask({
    label,
    title: 'New document',
    method: method.createDocument,
    initial,
    fields: [
      { name: 'title', half: true },
      { name: 'spaceId', label: 'Space', from: spaces, half: true },
      { name: 'templateId', label: 'Begin with', control: TemplateChoice },
    ],
    submit: 'Create',
    next: ({ document }) => `/documents/${document?.id}`,
  });
}

export function approve({ id, version, title }: Document) {
  return perform({
    label: 'Approve',
    color: 'green',
    method: method.approveDocument,
    request: { id, version },
    done: `${title} is published.`,
  });
}

export function requestChanges({ id, version, title }: Document) {
  return ask({
    label: 'Request changes',
    color: 'orange',
    about: `${title} goes back to its author as a draft, with your comment.`,
    method: method.requestChanges,
    initial: { id, version },
    fields: [{ name: 'comment', label: 'What should change' }],
    submit: 'Send back',
    done: 'Its author has been told.',
    // Once it is a draft again, its reviewer may no longer see it.
    next: '/documents/approvals',
  });
}

export function manage(document: Document) {
  return ask({
    label: 'Move or reassign',
    method: method.updateDocument,
    initial: document,
    fields: [
      { name: 'spaceId', label: 'Space', from: spaces, required: true, half: true },
      { name: 'authorUserId', label: 'Author', from: users, required: true, half: true },
      { name: 'reviewerUserIds', label: 'Reviewers', from: users, placeholder: "Its space's" },
    ],
  });
}

export function remove({ id, title }: Document) {
  return confirm({
    label: 'Delete',
    title: `Delete ${title || 'this document'}?`,
    about: 'It leaves search at once. It can be brought back for 30 days.',
    method: method.deleteDocument,
    request: { id },
    next: '/documents',
  });
}

export function exports({ id, title }: Document, saveFirst: () => Promise<unknown>): Action[] {
  const formats = [
    ['Markdown', ExportFormat.MARKDOWN, 'md'],
    ['HTML', ExportFormat.HTML, 'html'],
  ] as const;
  return formats.map(([name, format, extension]) => ({
    label: `Export as ${name}`,
    async run() {
      await saveFirst();
      const pages = await readPages(method.exportDocument, { id, format });
      saveAs(
        `${title || 'Untitled'}.${extension}`,
        pages.map(({ text }) => text),
      );
    },
  }));
}
