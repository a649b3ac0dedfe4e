import { sql } from 'kysely';
import { ApiError } from '../../platform/errors.js';
import type { Errand } from '../../rpc/errand.js';
import type { Knowledge } from '../knowledge.js';
import { b, k1 } from './keywords.js';
import { defaultLanguage, stemsOf } from './languages.js';
import { wordsOf } from './words.js';

/** What search makes of a text, ready to be stored. */
export interface Indexed {
  readonly terms: string[];
  /** 32-bit floats, if there was an embedder. */
  readonly vector: Buffer | null;
  readonly embedded_with: string | null;
}

const maxWords = 1000;
/** Below this, a text that shares no word with the query is no match. */
const leastCosine = 0.5;

/** Search for a few hundred texts that are not files, with the same words, stems, BM25 and embedder. Their owner stores them. */
export class Matcher {
  constructor(private readonly knowledge: Knowledge) {}

  /** For matching by keywords alone. */
  async analyse(texts: readonly string[], use: 'index' | 'query'): Promise<Indexed[]> {
    const words = texts.map((text) => wordsOf(text, use).slice(0, maxWords));
    const { rows } = await sql<{ word: string; stems: string[] | null }>`
      select word, ${stemsOf(sql.lit(defaultLanguage), sql`word`)} as stems
      from unnest(${[...new Set(words.flat())]}::text[]) word`.execute(this.knowledge.db);
    const stems = new Map(rows.map(({ word, stems }) => [word, stems ?? []]));
    return words.map((each) => ({
      terms: each.flatMap((word) => stems.get(word) ?? []),
      vector: null,
      embedded_with: null,
    }));
  }

  /** With a vector too, unless the embedder is missing or fails. */
  async index(errand: Errand, text: string, use: 'index' | 'query'): Promise<Indexed> {
    const [analysed] = (await this.analyse([text], use)) as [Indexed];
    const embedder = await this.knowledge.embedders.find(errand.caller.organizationId);
    if (embedder instanceof ApiError) return analysed;
    try {
      const { buffer } = Float32Array.from(await embedder.embedQuery(errand, text));
      return { ...analysed, vector: Buffer.from(buffer), embedded_with: embedder.name };
    } catch (error) {
      if (!(error instanceof ApiError) || errand.signal.aborted) throw error;
      return analysed;
    }
  }

  /** Gives each candidate its BM25 as a share of the best, plus its cosine. No match is 0. */
  score(query: Indexed, candidates: readonly Indexed[]): number[] {
    const byKeywords = bm25(query, candidates);
    const best = Math.max(...byKeywords) || 1;
    return candidates.map((candidate, index) => {
      const [share, cosine] = [Number(byKeywords[index]) / best, cosineOf(query, candidate)];
      return share > 0 || cosine >= leastCosine ? share + Math.max(0, cosine) : 0;
    });
  }
}

function bm25(query: Indexed, candidates: readonly Indexed[]): number[] {
  const wanted = new Set(query.terms);
  const meanLength = candidates.reduce((sum, { terms }) => sum + terms.length, 0) / candidates.length || 1;
  const frequencies = candidates.map(({ terms }) => tally(terms.filter((term) => wanted.has(term))));
  const found = tally(frequencies.flatMap((each) => [...each.keys()]));
  return candidates.map(({ terms }, index) =>
    [...(frequencies[index] ?? [])].reduce((sum, [term, frequency]) => {
      const count = Number(found.get(term));
      const weight = Math.log(1 + (candidates.length - count + 0.5) / (count + 0.5));
      return (
        sum + (weight * frequency * (k1 + 1)) / (frequency + k1 * (1 - b + (b * terms.length) / meanLength))
      );
    }, 0),
  );
}

function tally(terms: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

function cosineOf({ vector: one, embedded_with }: Indexed, { vector: other, ...rest }: Indexed): number {
  if (!one || other?.length !== one.length || embedded_with !== rest.embedded_with) return 0;
  let [product, ones, others] = [0, 0, 0];
  for (let at = 0; at < one.length; at += 4) {
    const [x, y] = [one.readFloatLE(at), other.readFloatLE(at)];
    product += x * y;
    ones += x * x;
    others += y * y;
  }
  return product / (Math.sqrt(ones * others) || 1);
}
