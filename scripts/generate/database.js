import { readFileSync } from 'node:fs';
import { PGlite } from '@electric-sql/pglite';
import { createPgConfig } from '@electric-sql/pglite/node-postgres';
import { Kysely, PostgresDialect } from 'kysely';
import codegen from 'kysely-codegen';
import pg from 'pg';
import { filesUnder } from '../checkout.js';

/** Kysely's table types, read from a database that has had every migration. */
export async function renderDatabaseTypes() {
  const pglite = await PGlite.create();
  for (const file of filesUnder('src/platform/database/migrations')) {
    await pglite.exec(readFileSync(file, 'utf8'));
  }
  const pool = new pg.Pool({ ...createPgConfig(pglite), max: 1 });
  const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  try {
    return await codegen.generate({ db, dialect: codegen.getDialect('postgres'), outFile: null });
  } finally {
    await db.destroy();
    await pglite.close();
  }
}
