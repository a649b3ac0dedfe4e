import { expect, test } from 'vitest';
import { makeCertificate } from '../support/certificate.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { mandate } from '../support/operations.js';
import { startPostgres } from '../support/postgres-server.js';
import { makeFolder } from '../support/programs.js';
import { query } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

describeWith([servers, 'initdb', 'openssl'], "a database's TLS", () => {
  test('is needed for another machine unless the URL says otherwise, and its certificate is checked', async () => {
    const certificate = await forTest(makeCertificate());
    const { url, port } = await forTest(startPostgres({ certificate }));
    const MANDATE_DATA_DIR = (await forTest(makeFolder())).path;
    async function findingFor(DATABASE_URL) {
      const { lines } = await mandate({ MANDATE_DATA_DIR, DATABASE_URL }, 'doctor');
      return lines.find(({ subject }) => subject === 'Database');
    }
    // The system reads this as 127.0.0.1, and Mandate as a name.
    const elsewhere = `postgres://mandate@127.1:${port}/postgres`;
    expect(await findingFor(`${elsewhere}?sslmode=`)).toMatchObject({
      level: 'fault',
      message: expect.stringMatching(/self-signed certificate.*sslmode=disable/),
    });
    expect(await findingFor(`${elsewhere}?sslmode=disable`)).toMatchObject({ level: 'ok' });

    const DATABASE_URL = `${url}?sslmode=verify-full&sslrootcert=${certificate.cert}`;
    await createTenant(await forTest(startNode({ MANDATE_DATA_DIR, DATABASE_URL })));
    const ofNode =
      "select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid) where application_name = 'mandate'";
    expect(await query(url, ofNode)).toEqual([{ ssl: true }]);
  });
});
