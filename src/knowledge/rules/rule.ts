import type { Selectable } from 'kysely';
import type { Rules } from '../../../gen/database.js';

export type RuleRow = Selectable<Rules>;

/** What extraction and the classifier need of a rule. A list of them is in the order in which they are tried. */
export type Rule = Pick<
  RuleRow,
  'field_name' | 'pattern' | 'query_pattern' | 'scope' | 'level' | 'chunk_boundary'
>;

/** Values by the names of their fields. */
export type Fields = Record<string, string>;
