import { type Expression, sql } from 'kysely';

// A chunk's id is its edition's id and its position, so an edition is a range of ids.

const positionBits = 20n;

export function chunkIdOf(editionId: string, position: number): string {
  return String((BigInt(editionId) << positionBits) + BigInt(position));
}

export function editionOf(chunkId: string): string {
  return String(BigInt(chunkId) >> positionBits);
}

export function editionIn(column: string) {
  return sql<string>`(${sql.ref(column)} >> ${sql.lit(Number(positionBits))})`;
}

export function isOfEdition(column: string, editionId: string | Expression<unknown>) {
  const [id, bits] = [sql`${editionId}::bigint`, sql.lit(Number(positionBits))];
  return sql<boolean>`(${sql.ref(column)} >= ${id} << ${bits} and ${sql.ref(column)} < (${id} + 1) << ${bits})`;
}
