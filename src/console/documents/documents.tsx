import './documents.css';
import { DocumentService, DocumentStatus } from '../../../gen/mandate/documents/v1/document_pb.js';
import { useAll, useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { perform } from '../forms/actions.js';
import { Status, Time, Titled } from '../ui/cells.js';
import { ChoiceFilter, choicesOf, Filters, TextFilter, useEnumParam, useParam } from '../ui/filters.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';
import { write } from './actions.js';
import { addSpace, changeSpace, removeSpace, SpaceTree } from './spaces.js';

const { method } = DocumentService;
const leastQueryLength = 2;

export default function Documents() {
  const { may } = useSession();
  const [[spaceId], [typed], [shown]] = [useParam('space'), useParam('q'), useParam('status')];
  const [query, deleted] = [typed.trim().length < leastQueryLength ? '' : typed, shown === 'deleted'];
  const list = useList(
    method.listDocuments,
    { spaceId, query, deleted, status: useEnumParam('status', DocumentStatus) },
    (reply) => reply.documents,
  );
  const spaces = useAll(method.listSpaces, {}, (reply) => reply.spaces);
  const space = spaces.data?.find(({ id }) => id === spaceId);
  const hasNoSpace = spaces.data?.length === 0;
  return (
    <Page
      title={space?.name ?? 'Documents'}
      about={space?.description ?? 'Written here, approved by a reviewer, and then known to search and chat.'}
      actions={[!hasNoSpace && write({ spaceId: spaceId || spaces.data?.[0]?.id }), addSpace(spaceId)].filter(
        Boolean,
      )}
      more={space && [changeSpace(space), removeSpace(space)]}
    >
      <div className="library">
        <SpaceTree spaces={spaces} currentId={spaceId} />
        <div className="block">
          <Filters>
            <TextFilter param="q" label="Search titles and text" />
            <ChoiceFilter
              param="status"
              label="Status"
              all="Any status"
              choices={[
                ...choicesOf(DocumentStatus),
                ...(may(method.undeleteDocument) ? [{ value: 'deleted', label: 'Deleted' }] : []),
              ]}
            />
          </Filters>
          <List
            of={list}
            empty={
              query || shown
                ? 'No document matches'
                : [
                    'No documents yet',
                    hasNoSpace &&
                      'Documents lie in spaces. An admin makes the first, and names its reviewers.',
                  ]
            }
            columns={{
              Title: ({ id, title, spaceId: own }) => (
                <Titled href={deleted ? undefined : `/documents/${id}`} title={title || 'Untitled'}>
                  {!space && spaces.data?.find((each) => each.id === own)?.name}
                </Titled>
              ),
              Status: (row) => <Status is={DocumentStatus[row.status]} />,
              Author: (row) => row.userNames[row.authorUserId],
              Updated: (row) => <Time at={row.updateTime} />,
              Purged: deleted && ((row) => <Time at={row.purgeTime} />),
            }}
            buttons={
              deleted
                ? ({ id }) => [
                    perform({
                      label: 'Bring back',
                      method: method.undeleteDocument,
                      request: { id },
                      done: 'It is back.',
                    }),
                  ]
                : undefined
            }
          />
        </div>
      </div>
    </Page>
  );
}
