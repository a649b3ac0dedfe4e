// A workflow on DBOS alone, of as many steps as the path says. Each does nothing but have its short result stored.
import { createServer } from 'node:http';
import { DBOS } from '@dbos-inc/dbos-sdk';

DBOS.setConfig({
  name: 'bare',
  systemDatabaseUrl: process.argv[2],
  enableOTLP: false,
  runAdminServer: false,
  logLevel: 'error',
});
const workflow = DBOS.registerWorkflow(
  async (count) => {
    const startedAt = performance.now();
    for (let step = 0; step < count; step++) await DBOS.runStep(async () => 'Done.', { name: 'step' });
    return performance.now() - startedAt;
  },
  { name: 'steps' },
);
await DBOS.launch();

const server = createServer(async ({ url }, response) =>
  response.end(String(await workflow(Number(url.slice(1))))),
).listen(0, '127.0.0.1', () => console.log(String(server.address().port)));
