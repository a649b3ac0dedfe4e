import { sql } from 'kysely';
import { stemsOf } from './languages.js';
import type { Scores } from './ranking.js';
import { wordsOf } from './words.js';

// BM25's usual constants.
export const [k1, b] = [1.2, 0.75];
const maxWords = 200;

/** BM25, with the organization's own statistics. A word is looked for by its stem in each language that it has indexed. */
export function keywordScores(organizationId: string, query: string): Scores {
  const words = [...new Set(wordsOf(query, 'query'))].slice(0, maxWords);
  const ofTerm = sql`postings where organization_id = ${organizationId} and postings.term = terms.term`;
  return sql`
    select chunk_id, sum(score) as score from (
      select term, ln(1 + (chunk_count - found + 0.5::float8) / (found + 0.5::float8)) * ${k1 + 1}::float8 as weight,
        ${k1 * b}::float8 * chunk_count / greatest(term_count, 1) as slope
      from libraries,
        (select distinct term collate "C" from unnest(${words}::text[]) word,
          (select unnest(languages) as language from libraries where organization_id = ${organizationId}) languages,
          unnest(${stemsOf(sql`language`, sql`word`)}) term) terms,
        lateral (select count(*) as found from ${ofTerm}) counted
      where libraries.organization_id = ${organizationId} offset 0) terms,
      lateral (select chunk_id, weight * frequency / (frequency + ${k1 * (1 - b)}::float8 + slope * chunk_length) as score
        from ${ofTerm} offset 0) scored
    group by chunk_id`;
}
