import { Framework, Mode } from 'mandate/gen/mandate/agents/v1/app_pb';
import { expect, test } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { refusal } from '../support/calls.js';
import { forTest, openNode as node } from '../support/fixtures.js';
import { startHttpServer } from '../support/http-server.js';
import { pluginOf, upload } from '../support/plugins.js';

/** An app over one uploaded plugin, whose answer is what the tool `look` gave. */
async function openWith(files, more) {
  const desk = await createDesk(node, forTest);
  await upload(desk.system, files);
  const act = ({ results }) => results[0] ?? [call('look')];
  Object.assign(desk.model.script, { planner: act, peer: act });
  const app = await desk.addApp({ pluginPids: ['test'], ...more });
  async function look() {
    desk.model.take();
    await desk.ask(app, { resourceId: 'ticket/7' });
    return desk.model.asked.findLast(({ results }) => results.length > 0).results[0];
  }
  return { ...desk, app, look };
}

test.for([
  ['LANGGRAPH', 'SUPERVISOR'],
  ['OPENAI_AGENTS', 'HANDOFF'],
])("%s %s uses a plugin's prompt, and its new version at the next chat", async ([framework, mode]) => {
  const files = (word) => ({
    ...pluginOf(
      `import { word } from './word.js';
       export const look = (_, { caller, resourceId }) => [word, caller.effectiveUserId, resourceId];`,
      { system_prompt: 'Look before you leap.' },
    ),
    'word.js': `export const word = '${word}';`,
  });
  const { system, ana, model, look } = await openWith(files('old'), {
    framework: Framework[framework],
    mode: Mode[mode],
  });
  expect(JSON.parse(await look())).toEqual(['old', ana.userId, 'ticket/7']);
  expect(model.asked.find(({ offered }) => offered.includes('look')).system).toContain('before you leap');
  await upload(system, files('new'));
  expect(JSON.parse(await look())[0]).toBe('new');
});

test("an app's secret setting is in the vault, reaches only the hosts that it was given for, and goes with the app", async () => {
  const answer = (_, response) => response.end('Seen');
  const [first, second] = [await forTest(startHttpServer(answer)), await forTest(startHttpServer(answer))];
  const files = ({ url, address }) =>
    pluginOf(
      `export async function look(_, { settings, fetch }) {
         await fetch('${url}', { headers: { authorization: settings.key } });
         return settings;
       }`,
      {
        hosts: [address],
        settings: [
          { name: 'key', type: 'secret', required: true },
          { name: 'unit', default: 'km' },
        ],
      },
    );
  const pluginSettings = { test: { key: 'top-secret' } };
  const { system, model, app, addApp, look } = await openWith(files(first), { pluginSettings });
  const secrets = async () =>
    (await system.credential.listCredentials({})).credentials.filter(({ name }) =>
      name.includes('key of test'),
    );
  expect((await refusal(addApp({ pluginPids: ['test'] }))).message).toContain('required by test');
  expect([app.pluginSettings, (await secrets()).length]).toEqual([{ test: { key: true } }, 1]);
  expect(JSON.parse(await look())).toEqual({ key: '[secret]', unit: 'km' });
  expect(first.requests[0].headers.authorization).toBe('top-secret');

  await upload(system, files(second));
  expect([await look(), second.requests]).toEqual([expect.stringContaining('again'), []]);
  await system.app.updateApp({ id: app.id, pluginSettings: { test: { key: 'other-secret', unit: 'mi' } } });
  expect(JSON.parse(await look()).unit).toBe('mi');
  expect(second.requests[0].headers.authorization).toBe('other-secret');
  expect(JSON.stringify(model.requests.map(({ body }) => body))).not.toContain('-secret');

  await system.app.deleteApp({ id: app.id });
  await system.app.purgeApp({ id: app.id });
  expect(await secrets()).toEqual([]);
});

test('a plugin that throws has its error read by the model, and the chat is answered', async () => {
  const { look } = await openWith(pluginOf(`export const look = () => { throw new Error('No luck'); };`));
  expect(await look()).toContain('No luck');
});
