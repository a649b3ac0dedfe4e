import { ChatStatus } from 'mandate/gen/mandate/agents/v1/chat_pb';
import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import { expect, test } from 'vitest';
import { call, createDesk, search } from '../support/agents.js';
import { outcome } from '../support/calls.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { pluginOf, upload } from '../support/plugins.js';

const pay = (to) => call('pay', { to });

/** An app whose planner makes `calls`, and a bank that answers once `bank.ready` has settled. */
async function openBank(calls) {
  const desk = await createDesk(node, forTest);
  const bank = await forTest(
    startHttpServer(async (_, response) => {
      await bank.ready;
      response.end();
    }),
  );
  const parameters = { type: 'object', properties: { to: { type: 'string' } }, required: ['to'] };
  for (const pid of ['trial', 'live']) {
    const code = `export const pay = async ({ to }, { fetch }) => (await fetch('${bank.url}/${pid}/' + to)).ok;`;
    const tools = [{ name: 'pay', description: 'Pays', parameters, needs_approval: true }];
    await upload(desk.system, pluginOf(code, { pid, hosts: [bank.address], tools }));
  }
  desk.model.script.planner = ({ results }) => (results.length > 0 ? 'done' : calls);
  const app = await desk.addApp({ pluginPids: ['mandate.knowledge', 'trial'] });
  const approve = ({ approvalId: id }) =>
    desk.ana.conversation.decideApproval({ id, decision: Decision.APPROVE });
  const goOn = ({ approvalId }) => desk.ana.chat.chat({ approvalId });
  return { ...desk, app, bank, approve, goOn, paid: () => bank.requests.map(({ url }) => url) };
}

test('of two calls in one reply each runs once, also if the chat is continued again while the first runs', async () => {
  const { app, ask, bank, approve, goOn, paid } = await openBank([pay('a'), pay('b')]);
  const first = await ask(app);
  await approve(first);
  let release;
  bank.ready = new Promise((resolve) => {
    release = resolve;
  });
  const running = goOn(first);
  await expect.poll(paid).toEqual(['/trial/a']);
  expect(await outcome(goOn(first))).toBe('VERSION_CONFLICT');
  release();
  const second = await running;
  await approve(second);
  expect([(await goOn(second)).status, paid()]).toEqual([ChatStatus.COMPLETED, ['/trial/a', '/trial/b']]);
});

test('an approval is for one plugin, and not for another that has taken its place', async () => {
  const { app, ask, system, ana, approve, goOn, paid } = await openBank([pay('a')]);
  const asked = await ask(app);
  await approve(asked);
  await system.app.updateApp({ id: app.id, pluginPids: ['live'] });
  expect([(await goOn(asked)).status, paid()]).toEqual([ChatStatus.AWAITING_APPROVAL, []]);
  expect((await ana.conversation.listApprovals({})).approvals).toMatchObject([{ pid: 'live' }]);
});

test('a chat that fails after an approved call says that it was made', async () => {
  const { app, ask, model, approve, goOn } = await openBank([pay('a')]);
  const asked = await ask(app);
  await approve(asked);
  model.script.synthesizer = { status: 400 };
  expect(await goOn(asked)).toMatchObject({
    status: ChatStatus.FAILED,
    answer: expect.stringMatching(/done as approved.*\npay \{"to":"a"\}$/),
  });
});

test('bad arguments go back to the model, and nobody is asked', async () => {
  const { ask, addApp, model } = await openBank([pay(7), call('transfer', { nonsense: 1 })]);
  expect((await ask(await addApp({ pluginPids: ['trial', 'mandate.ledger'] }))).status).toBe(
    ChatStatus.COMPLETED,
  );
  expect(model.by('planner').at(-1).results).toEqual(Array(2).fill(expect.stringContaining('do not fit')));
});

test('a file that has gone during the wait reaches neither the model nor the citations', async () => {
  const { app, add, ask, editor, model, approve, goOn } = await openBank([search, pay('a')]);
  const { id } = await add('leave.md', 'Leave is cut in Nightjar.');
  const asked = await ask(app);
  await approve(asked);
  await editor.file.deleteFile({ id });
  model.take();
  expect((await goOn(asked)).citations).toEqual([]);
  expect(model.by('synthesizer')[0].last).toContain('can no longer be read');
  expect(JSON.stringify(model.asked.map(({ messages }) => messages))).not.toContain('Nightjar');
});
