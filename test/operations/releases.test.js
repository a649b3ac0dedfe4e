import { expect, test } from 'vitest';
import { describeWith, forTest } from '../support/fixtures.js';
import { startModelServer } from '../support/models.js';
import { adminKey, startNode } from '../support/node.js';
import { mandate } from '../support/operations.js';
import { listReleases, readAsJson, releaseKeys } from '../support/releases.js';
import { startS3 } from '../support/s3.js';
import { password } from '../support/sign-in.js';
import { createStores } from '../support/stores.js';
import { connect } from '../support/tenant.js';
import { finished, readAll, statusOf } from '../support/workflows.js';

async function expectToOpen({ backup, secret, email, ids, reads, run }, more) {
  const model = await forTest(startModelServer());
  const env = {
    ...(await forTest(createStores())).env,
    ...releaseKeys,
    OPENAI_BASE_URL: model.url,
    MANDATE_DEFAULT_MODEL: 'openai/big',
    MANDATE_JOB_TAKEOVER_SECONDS: '3',
    ...more,
  };
  expect((await mandate(env, 'restore', backup)).error).toBeUndefined();
  const node = await forTest(startNode(env));
  const admin = connect(node, secret);
  for (const [name, request, reply] of reads)
    expect(await readAsJson(admin, name, request), name).toMatchObject(reply);
  await connect(node, '').auth.login({ username: email, password });
  expect((await admin.search.search({ query: 'furnished' })).hits).toMatchObject([{ fileId: ids.fileId }]);
  const parts = await readAll(admin.file.downloadFile({ id: ids.fileId }));
  expect(Buffer.concat(parts.map(({ content }) => content)).toString()).toBe('It is furnished.');
  expect((await connect(node, adminKey, ids.organizationId).ledger.verifyLedger({})).ok).toBe(true);
  expect([
    (await admin.consent.getConsent({ id: ids.consentId })).consent.consumerId,
    (await admin.source.getSource({ id: ids.sourceId })).source.name,
  ]).toEqual([ids.consumerId, 'furnished']);
  const { file } = await admin.file.uploadFile({ filename: 'new.txt', content: Buffer.from('It is new.') });
  await expect.poll(async () => (await admin.file.getFile(file)).file.chunkCount).toBe(1);
  if (run) {
    expect(statusOf(await finished(connect(node, run.secret), run))).toBe('COMPLETED');
    expect(model.requests.map(({ json }) => json.messages.at(-1).content)).toEqual(['second Before']);
  }
  expect(node.logs().filter(({ level }) => level === 'error')).toEqual([]);
}

const [oldest, ...later] = listReleases();

test.for(later)(
  'the backup of the release $name opens whole, and its run goes on',
  { timeout: 120_000 },
  (release) => expectToOpen(release),
);

describeWith(['weed'], 'with S3', { timeout: 120_000 }, () => {
  test(`the backup of the release ${oldest.name} opens whole`, async () => {
    const s3 = await forTest(startS3());
    await expectToOpen(oldest, s3.env);
    expect(await s3.keys()).toHaveLength(3);
  });
});
