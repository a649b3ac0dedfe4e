import { DocumentStatus } from 'mandate/gen/mandate/documents/v1/document_pb';
import { ReviewStatus } from 'mandate/gen/mandate/documents/v1/review_pb';
import { expect, test } from 'vitest';
import { openTail, outcome, range, refusal } from '../support/calls.js';
import { createOffice, doc } from '../support/documents.js';
import { describeWith, forTest, servers, sharedNode } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { createStores, query } from '../support/stores.js';
import { actFor } from '../support/tenant.js';

const { DRAFT, IN_REVIEW, PUBLISHED } = DocumentStatus;
const inbox = async (client, request) => (await client.notification.listNotifications(request)).notifications;
const types = async (client) => (await inbox(client)).map(({ type }) => type.replace('document.', ''));
const queue = async (client) => (await client.document.listReviewQueue({})).entries;

test('a draft goes to review, back with a comment, and is published; each sees their part', async () => {
  const { author, reviewer, reader, admin, create, save, addPerson } = await createOffice(sharedNode);
  const [{ id }, colleague] = [await create(), await addPerson(['editor', 'reviewer'])];
  const seen = (client) =>
    client.document.getDocument({ id }).then(
      ({ document }) => `${DocumentStatus[document.status]} ${document.version}`,
      () => 'none',
    );
  const views = () => Promise.all([author, admin, reviewer, colleague, reader].map(seen));
  const history = async (client) =>
    (await client.document.listVersions({ id })).versions.map(({ version }) => version);
  await save({ id }, doc('25 days.'));
  expect(await views()).toEqual(['DRAFT 2', 'DRAFT 2', 'none', 'none', 'none']);

  const { document } = await author.document.submitDocument({ id });
  expect(document).toMatchObject({
    status: IN_REVIEW,
    assignedUserIds: [reviewer.userId],
    userNames: { [reviewer.userId]: reviewer.email },
    review: { status: ReviewStatus.PENDING },
  });
  expect(await views()).toEqual(['IN_REVIEW 2', 'IN_REVIEW 2', 'IN_REVIEW 2', 'none', 'none']);
  expect(await queue(reviewer)).toMatchObject([
    { document: { id, title: 'Leave' }, daysWaited: 0, spaceName: 'HR' },
  ]);
  for (const client of [author, admin])
    expect(await outcome(save({ id }, doc('x'), {}, client))).toBe('DOCUMENT_LOCKED');
  expect(await outcome(author.document.restoreVersion({ id, version: 1 }))).toBe('DOCUMENT_LOCKED');
  expect(await outcome(author.document.submitDocument({ id }))).toBe('DOCUMENT_NOT_IN_DRAFT');
  for (const client of [colleague, admin])
    expect(await outcome(client.document.approveDocument({ id }))).toBe('NOT_YOUR_REVIEW');
  expect((await refusal(reviewer.document.requestChanges({ id, comment: ' ' }))).fields).toEqual(['comment']);

  await reviewer.document.requestChanges({ id, version: 2, comment: 'It is 30.' });
  expect((await author.document.getDocument({ id })).document).toMatchObject({
    status: DRAFT,
    review: { comment: 'It is 30.' },
  });
  expect([await seen(reviewer), await queue(reviewer)]).toEqual(['none', []]);
  await save({ id }, doc('A private thought.'));
  await save({ id }, doc('30 days.'));
  await author.document.submitDocument({ id });
  expect(await history(reviewer)).toEqual([4, 2]);
  await reviewer.document.approveDocument({ id, version: 4, comment: 'Between us.' });
  expect(await views()).toEqual(Array(5).fill('PUBLISHED 4'));
  expect(await outcome(save({ id }, doc('x'), {}, colleague))).toBe('NOT_YOUR_DOCUMENT');

  const before = await reader.document.getDocument({ id });
  await save({ id }, doc('35 days.'), { title: 'A secret title' });
  expect(await views()).toEqual(['DRAFT 5', 'DRAFT 5', 'PUBLISHED 4', 'PUBLISHED 4', 'PUBLISHED 4']);
  await author.document.submitDocument({ id });
  expect(await reader.document.getDocument({ id })).toEqual(before);
  expect([await history(reader), await history(author)]).toEqual([[4], [5, 4, 3, 2, 1]]);
  expect((await reader.document.listReviews({ id })).reviews).toMatchObject([
    { version: 4, deciderUserId: reviewer.userId, comment: '' },
  ]);
  for (const version of [2, 5]) {
    const { document: client } = reader;
    const calls = [
      client.getVersion({ id, version }),
      client.exportDocument({ id, version, format: 1 }),
      client.compareVersions({ id, fromVersion: 4, toVersion: version }),
    ];
    expect(await Promise.all(calls.map(outcome))).toEqual(Array(3).fill('NOT_FOUND'));
  }
});

test('submitting with no title or no reviewer is refused with the cure', async () => {
  const { author, reader, reviewer, admin, space, create } = await createOffice(sharedNode);
  const submit = async (more) => refusal(author.document.submitDocument({ id: (await create(more)).id }));
  expect(await submit({ title: ' ' })).toMatchObject({
    reason: 'DOCUMENT_HAS_NO_TITLE',
    message: expect.stringContaining('Save it with one'),
  });
  await admin.user.deactivateUser({ id: reviewer.userId });
  for (const [people, finding] of [
    [[], 'has no reviewer'],
    [[author], 'have all written'],
    [[reader, reviewer], 'documents:approve'],
  ]) {
    await admin.document.updateSpace({
      id: space.id,
      reviewerUserIds: people.map(({ userId }) => userId),
      updateMask: { paths: ['reviewer_user_ids'] },
    });
    expect(await submit()).toMatchObject({
      reason: 'DOCUMENT_HAS_NO_REVIEWER',
      message: expect.stringMatching(`${finding}.*Ask an admin`),
    });
  }
});

test('nobody approves their own text: not an admin who has edited or is restored, nor an agent for another', async () => {
  const { author, reviewer, admin, space, create, save, addAgent } = await createOffice(sharedNode);
  const agent = await addAgent(['reviewer']);
  await admin.document.updateSpace({
    id: space.id,
    reviewerUserIds: [admin, agent, reviewer].map(({ userId }) => userId),
  });
  const { id } = await create();
  await save({ id }, doc("The admin's words."), {}, admin);
  await save({ id }, doc("The agent's words."), {}, await actFor(author, agent, ['documents:write']));
  expect((await author.document.submitDocument({ id })).document.assignedUserIds).toEqual([reviewer.userId]);
  for (const client of [admin, agent, await actFor(reviewer, agent, ['documents:approve'])])
    expect(await outcome(client.document.approveDocument({ id }))).toBe('OWN_TEXT');
  await author.document.withdrawDocument({ id });
  await author.document.submitDocument({ id: (await save({ id }, doc("The author's words."))).id });
  await reviewer.document.approveDocument({ id, version: 4 });

  await author.document.restoreVersion({ id, version: 3 });
  await author.document.submitDocument({ id });
  expect(await outcome(admin.document.approveDocument({ id }))).toBe('OWN_TEXT');
  await reviewer.document.approveDocument({ id });
  await author.document.submitDocument({ id: (await save({ id }, doc('New.'))).id });
  expect(await outcome(admin.document.approveDocument({ id }))).toBe('OK');
});

test('a decision is on the version that was read, and the author can withdraw', async () => {
  const { author, reviewer, create, save } = await createOffice(sharedNode);
  const { id } = await create();
  await author.document.submitDocument({ id });
  expect((await author.document.withdrawDocument({ id })).document.status).toBe(DRAFT);
  expect(await outcome(reviewer.document.approveDocument({ id, version: 1 }))).toBe('DOCUMENT_NOT_IN_REVIEW');
  await save({ id }, doc('Swapped in.'));
  await author.document.submitDocument({ id });
  for (const version of [0, 1])
    expect((await refusal(reviewer.document.approveDocument({ id, version }))).code).toBe('Aborted');
  expect(await types(reviewer)).toEqual(['submitted', 'withdrawn', 'submitted']);
});

test('of an approval and a request for changes at once, one wins, and one notification goes out', async () => {
  const { author, reviewer, admin, space, create, get, addPerson } = await createOffice(sharedNode);
  const other = await addPerson(['reviewer']);
  await admin.document.updateSpace({ id: space.id, reviewerUserIds: [reviewer.userId, other.userId] });
  const winners = [];
  for (const round of range(0, 8)) {
    const { id } = await create();
    await author.document.submitDocument({ id });
    const second =
      round % 2
        ? other.document.approveDocument({ id })
        : other.document.requestChanges({ id, comment: 'No.' });
    const outcomes = await Promise.all([reviewer.document.approveDocument({ id }), second].map(outcome));
    expect(outcomes.toSorted()).toEqual(['DOCUMENT_NOT_IN_REVIEW', 'OK']);
    const isApproved = round % 2 === 1 || outcomes[0] === 'OK';
    expect((await get({ id })).status).toBe(isApproved ? PUBLISHED : DRAFT);
    winners.push(isApproved ? 'approved' : 'changes_requested');
  }
  expect((await types(author)).reverse()).toEqual(winners);
  const { messages } = await author.signalChannels.fetch({ channelName: 'sys.notifications' });
  expect(messages.map(({ messageType }) => messageType.replace('document.', ''))).toEqual(winners);
  expect((await author.file.listFiles({})).files).toHaveLength(
    winners.filter((type) => type === 'approved').length,
  );
});

test('notifications are private, come live, and are marked as read', async () => {
  const { author, reviewer, reader, create } = await createOffice(sharedNode);
  const [tail, { id }] = [await openTail(reviewer, { channelName: 'sys.notifications' }), await create()];
  for (const deed of ['submitDocument', 'withdrawDocument']) await author.document[deed]({ id });
  await tail.next();
  const [, first] = await inbox(reviewer);
  expect(first).toMatchObject({
    type: 'document.submitted',
    documentId: id,
    title: 'Leave',
    actorUserId: author.userId,
  });
  expect(tail.values[0]).toEqual({ notification_id: first.id, document_id: id, version: 1 });
  expect(await inbox(reader)).toEqual([]);
  expect(await outcome(reader.notification.markNotificationsRead({ ids: [first.id] }))).toBe('NOT_FOUND');
  expect(await reviewer.notification.markNotificationsRead({ ids: [first.id] })).toMatchObject({
    markedCount: 1,
  });
  expect(await reviewer.notification.listNotifications({ unreadOnly: true })).toMatchObject({
    notifications: [{ type: 'document.withdrawn' }],
    unreadCount: 1,
  });
  expect(await reviewer.notification.markNotificationsRead({ all: true })).toMatchObject({ markedCount: 1 });
});

test("reviewers are the document's, or the nearest space's, and a change hands over what is in review", async () => {
  const { author, reviewer, admin, space, create, addPerson } = await createOffice(sharedNode);
  const [other, { space: inner }] = [
    await addPerson(['reviewer']),
    await admin.document.createSpace({ name: 'Inner', parentId: space.id }),
  ];
  const { id } = await create({ spaceId: inner.id });
  await author.document.submitDocument({ id });
  const waiting = async () => [(await queue(reviewer)).length, (await queue(other)).length];
  expect(await waiting()).toEqual([1, 0]);
  await admin.document.updateSpace({ id: inner.id, reviewerUserIds: [other.userId] });
  expect([await waiting(), await types(other)]).toEqual([[0, 1], ['submitted']]);
  expect(await outcome(reviewer.document.getDocument({ id }))).toBe('NOT_FOUND');
  expect(await outcome(author.document.updateDocument({ id, reviewerUserIds: [reviewer.userId] }))).toBe(
    'PERMISSION_MISSING',
  );
  await admin.document.updateDocument({ id, reviewerUserIds: [reviewer.userId] });
  expect(await waiting()).toEqual([1, 0]);
});

test('spaces make no circle, nest 10 deep, and go only when empty', async () => {
  const { admin, space, create } = await createOffice(sharedNode);
  const line = [space];
  const add = () => admin.document.createSpace({ name: 'Deeper', parentId: line.at(-1).id });
  while (line.length < 10) line.push((await add()).space);
  expect((await refusal(add())).message).toContain('10 levels');
  expect(
    (await refusal(admin.document.updateSpace({ id: space.id, parentId: line[3].id }))).message,
  ).toContain('lies in it');
  await create({ spaceId: line[9].id });
  for (const { id } of line.slice(8))
    expect(await outcome(admin.document.deleteSpace({ id }))).toBe('SPACE_IN_USE');
  await admin.document.updateSpace({ id: line[9].id, updateMask: { paths: ['parent_id'] } });
  expect(await outcome(admin.document.deleteSpace({ id: line[8].id }))).toBe('OK');
});

describeWith([servers], 'the queue', () => {
  test('shows the days waited, the longest first', async () => {
    const { env } = await forTest(createStores({ migrated: true }));
    const { author, reviewer, create } = await createOffice(await forTest(startNode(env)));
    for (const hours of [45 * 24 + 1, 47, 23]) {
      const { id } = await create();
      await author.document.submitDocument({ id });
      await query(
        env.DATABASE_URL,
        `update reviews set created_at = now() - interval '${hours} hours' where document_id = $1`,
        [id],
      );
    }
    expect((await queue(reviewer)).map(({ daysWaited }) => daysWaited)).toEqual([45, 1, 0]);
  });
});
