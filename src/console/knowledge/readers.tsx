import { groups, users } from '../api/catalogues.js';
import { Faint, Name } from '../ui/cells.js';

export const readerFields = [
  { name: 'readerUserIds', label: 'Only these people', from: users, half: true },
  { name: 'readerGroupIds', label: 'And these groups', from: groups, half: true },
] as const;

export const languages = [
  'english',
  'simple',
  'danish',
  'dutch',
  'finnish',
  'french',
  'german',
  'italian',
  'norwegian',
  'portuguese',
  'russian',
  'spanish',
  'swedish',
  'turkish',
];

interface ReadersProps {
  readonly of: { readonly readerUserIds: readonly string[]; readonly readerGroupIds: readonly string[] };
  readonly otherwise?: string;
}

export function Readers({ of: { readerUserIds, readerGroupIds }, otherwise = 'Everyone' }: ReadersProps) {
  if (readerUserIds.length + readerGroupIds.length === 0) return <Faint>{otherwise}</Faint>;
  return (
    <>
      <Name of={groups} id={readerGroupIds} otherwise="" />
      {readerUserIds.length > 0 && readerGroupIds.length > 0 && ', '}
      <Name of={users} id={readerUserIds} otherwise="" />
    </>
  );
}
