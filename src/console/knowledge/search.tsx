import { useQuery } from '@connectrpc/connect-query';
import { Alert, Highlight } from '@mantine/core';
import {
  type Hit,
  SearchMode,
  SearchService,
  type Understanding,
} from '../../../gen/mandate/knowledge/v1/search_pb.js';
import { collections } from '../api/catalogues.js';
import { Tags, Titled } from '../ui/cells.js';
import { CatalogueFilter, ChoiceFilter, Filters, TextFilter, useEnumParam, useParam } from '../ui/filters.js';
import { counted, withoutMarks } from '../ui/format.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { addressOf, placeOf } from './passages.js';

const modes = [
  { value: 'keyword', label: 'By keywords' },
  { value: 'vector', label: 'By meaning' },
  { value: 'hybrid', label: 'By both' },
];

export default function Search() {
  const [[typed], [collectionId]] = [useParam('q'), useParam('collection')];
  const query = typed.trim();
  const request = {
    query,
    limit: 20,
    mode: useEnumParam('mode', SearchMode),
    collectionIds: collectionId ? [collectionId] : [],
  };
  const found = useQuery(SearchService.method.search, request, {
    enabled: query !== '',
    refetchOnWindowFocus: false,
  });
  return (
    <Page title="Search" about="Passages from the files and the approved documents that you may read." narrow>
      <Filters>
        <TextFilter param="q" label="Search" />
        <CatalogueFilter param="collection" label="Collection" all="All collections" from={collections} />
        <ChoiceFilter param="mode" label="Ranking" all="Automatic" choices={modes} />
      </Filters>
      {!query && <Empty title="Type a question, or a few words" />}
      {query && (
        <Loaded from={found}>
          {({ hits, notices, understanding }) => (
            <div className="block">
              {notices.length > 0 && (
                <Alert color="gray" role="status">
                  {notices.join(' ')}
                </Alert>
              )}
              <output className="faint">
                {counted(hits.length, 'passage')}
                {understanding && describe(understanding)}
              </output>
              {hits.length === 0 && (
                <Empty title="Nothing matches">Try other words, or all collections.</Empty>
              )}
              {hits.map((hit) => (
                <Passage key={hit.chunkId} hit={hit} query={query} />
              ))}
            </div>
          )}
        </Loaded>
      )}
    </Page>
  );
}

function describe({ filters, correctedQuery, fellBack }: Understanding): string {
  const terms = filters.map(({ fieldName, values }) => `${fieldName} is ${values.join(' or ')}`).join(', ');
  return [
    correctedQuery && ` for “${correctedQuery}”`,
    terms && (fellBack ? `, though none where ${terms}` : ` where ${terms}`),
  ].join('');
}

function Passage({ hit, query }: { hit: Hit; query: string }) {
  const fields = Object.entries(hit.metadata).map(([name, value]) => `${name}: ${value}`);
  return (
    <Card>
      <div>
        <Titled href={addressOf(hit)} title={hit.filename}>
          {placeOf(hit)}
        </Titled>
      </div>
      <Highlight
        size="sm"
        lineClamp={6}
        className="lines"
        highlight={query.match(/[\p{L}\p{N}]{4,}/gu) ?? []}
        color="var(--marker)"
        highlightStyles={{ color: 'inherit' }}
      >
        {withoutMarks(hit.text)}
      </Highlight>
      {fields.length > 0 && <Tags of={fields} />}
    </Card>
  );
}
