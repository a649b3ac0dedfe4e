import { Files, Folder } from 'lucide-react';
import { Link } from 'wouter';
import { DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import type { Space } from '../../../gen/mandate/documents/v1/space_pb.js';
import { spaces as allSpaces, users } from '../api/catalogues.js';
import type { Fetched } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { Loaded } from '../ui/states.js';

const { method } = DocumentService;

const fields = [
  { name: 'name', required: true, half: true },
  { name: 'parentId', label: 'Inside', from: allSpaces, placeholder: 'At the top', half: true },
  { name: 'description', as: 'text' },
  {
    name: 'reviewerUserIds',
    label: 'Reviewers',
    from: users,
    hint: 'Any one of them approves. With none, those of the space above.',
  },
] as const;

export const addSpace = (parentId: string) =>
  ask({
    label: 'New space',
    method: method.createSpace,
    initial: { parentId },
    fields,
    submit: 'Create',
    next: ({ space }) => `/documents?space=${space?.id}`,
  });

export const changeSpace = (space: Space) =>
  ask({ label: 'Edit this space', method: method.updateSpace, initial: space, fields });

export const removeSpace = ({ id, name }: Space) =>
  confirm({
    label: 'Delete this space',
    title: `Delete ${name}?`,
    about: 'It must have no spaces and no documents.',
    method: method.deleteSpace,
    request: { id },
    next: '/documents',
  });

export function SpaceTree({ spaces, currentId }: { spaces: Fetched<Space[]>; currentId: string }) {
  const branch = (all: readonly Space[], parentId: string) =>
    all
      .filter((space) => space.parentId === parentId)
      .map(({ id, name }) => (
        <li key={id}>
          <Link
            href={`/documents?space=${id}`}
            title={name}
            aria-current={id === currentId ? 'page' : undefined}
          >
            <Folder />
            {name}
          </Link>
          {all.some((space) => space.parentId === id) && <ul className="links">{branch(all, id)}</ul>}
        </li>
      ));
  return (
    <nav aria-label="Spaces">
      <Loaded from={spaces}>
        {(all) => (
          <ul className="links">
            <li>
              <Link href="/documents" aria-current={currentId ? undefined : 'page'}>
                <Files />
                All spaces
              </Link>
            </li>
            {branch(all, '')}
          </ul>
        )}
      </Loaded>
    </nav>
  );
}
