// A node with one job and no API. Its steps report to a server of the test's, which can hold them up.
import { sql } from 'kysely';
import { Cleanup } from '../../dist/src/platform/cleanup.js';
import { loadConfig } from '../../dist/src/platform/config/config.js';
import { createLog } from '../../dist/src/platform/log.js';
import { openPlatform } from '../../dist/src/platform/platform.js';

const [name, reportUrl, shouldEnqueue] = process.argv.slice(2);
const report = (event) => fetch(`${reportUrl}/${name} ${event}`).then((response) => response.text());
const cleanup = new Cleanup();
const { db, jobs } = await openPlatform(loadConfig(process.env).config, createLog('info'), cleanup);
await sql`create table if not exists work (node text)`.execute(db);

const enqueue = jobs.define({ name: 'work', perNode: 1, perOrganization: 1 }, async (_, run) => {
  await run.step('first', () => run.callOutside(() => report('first')));
  await run.step('second', async () => {
    await report('second');
    const outcomes = await Promise.allSettled([
      run.commit((trx) => sql`insert into work values (${name})`.execute(trx)),
      run.callOutside(() => report('called')),
    ]);
    await report(outcomes.map(({ reason }) => reason?.name ?? 'done').join());
  });
  await run.step('third', () => report('third'));
});
cleanup.add(await jobs.start());
if (shouldEnqueue) await db.transaction().execute((trx) => enqueue(trx, null, {}));
process.on('SIGTERM', () => cleanup.close().then(() => process.exit(0)));
console.log('ready');
