import fc from 'fast-check';
import { createClient } from 'mandate';
import { expect, test } from 'vitest';
import {
  openSubscription,
  openTail,
  payloads,
  publish,
  publishAll,
  range,
  refusal,
  subscribePath,
} from '../support/calls.js';
import { describeContract } from '../support/fixtures.js';
import { createAgent, createTenant } from '../support/tenant.js';

const kept = 10;

describeContract(
  'streams',
  { MANDATE_SIGNAL_CHANNEL_MESSAGES: String(kept), MANDATE_KEEPALIVE_SECONDS: '1' },
  (node) => {
    async function cursorOf(client, channelName) {
      const { cursor, close } = await openTail(client, { channelName });
      close();
      return cursor;
    }

    test('both are live unless asked otherwise, and Tail answers at once', async () => {
      const agent = await createAgent(node);
      await publish(agent, 'c', 'old');
      const subscription = await openSubscription(agent, 'c');
      const [live, whole] = [
        await openTail(agent, { channelName: 'c' }),
        await openTail(agent, { channelName: 'c', fromOldest: true }),
      ];
      expect(live.first).toMatchObject({ messages: [], gap: false, cursor: expect.stringMatching(/./) });
      await publish(agent, 'c', 'new');
      expect(await subscription.until('new')).toEqual(['new']);
      expect(await live.until('new')).toEqual(['new']);
      expect(await whole.until('new')).toEqual(['old', 'new']);
    });

    test('both hide the private messages of others, and all of other organizations', async () => {
      const tenant = await createTenant(node);
      const [ana, ben, eve] = [await tenant.addAgent(), await tenant.addAgent(), await tenant.addAgent()];
      const readers = [];
      for (const [client, expected] of [
        [ana, [1, 2, 3]],
        [ben, [1, 2, 3]],
        [eve, [1, 3]],
      ]) {
        readers.push(
          [await openSubscription(client, 'c'), expected],
          [await openTail(client, { channelName: 'c' }), expected],
        );
      }
      await publish(await createAgent(node), 'c', 0);
      const messages = [
        { payloadJson: '1' },
        { payloadJson: '2', toUserId: ben.userId },
        { payloadJson: '3' },
      ];
      await ana.signal.publishBatch({ channelName: 'c', messages });
      for (const [reader, expected] of readers) expect(await reader.until(3)).toEqual(expected);
      expect((await openTail(eve, { channelName: 'c', fromOldest: true })).values).toEqual([1, 3]);
    });

    test('a live reader gets all of a batch that is larger than the channel', async () => {
      const agent = await createAgent(node);
      const tail = await openTail(agent, { channelName: 'c' });
      const values = range(0, 150).map((n) => String(n).padEnd(60_000));
      await publishAll(agent, 'c', values);
      const cursors = [];
      while (tail.values.length < values.length)
        cursors.push([(await tail.next()).cursor, tail.values.length]);
      expect([tail.values, tail.gaps]).toEqual([values, 0]);

      const [cursor, count] = cursors.at(-3);
      const resumed = await openTail(agent, { channelName: 'c', cursor });
      expect([await resumed.until(values.at(-1)), resumed.gaps]).toEqual([values.slice(count), 0]);
    });

    test('a gap begins exactly where a message past the cursor is trimmed', async () => {
      const agent = await createAgent(node);
      await publishAll(agent, 'c', range(-5, 0));
      const cursor = await cursorOf(agent, 'c');
      await publishAll(agent, 'c', range(0, kept));
      expect(await openTail(agent, { channelName: 'c', cursor })).toMatchObject({
        values: range(0, kept),
        gaps: 0,
      });
      await publish(agent, 'c', kept);
      expect(await openTail(agent, { channelName: 'c', cursor })).toMatchObject({
        values: range(1, kept + 1),
        gaps: 1,
      });
      expect((await openTail(agent, { channelName: 'c', fromOldest: true })).gaps).toBe(0);
    });

    test('open streams follow a deleted channel into its next life, with no gap', async () => {
      const admin = await createAgent(node, ['admin']);
      const [subscription, tail] = [
        await openSubscription(admin, 'c'),
        await openTail(admin, { channelName: 'c' }),
      ];
      await publish(admin, 'c', 1);
      await admin.signal.deleteChannel({ channelName: 'c' });
      await publish(admin, 'c', 2);
      expect(await subscription.until(2)).toEqual([1, 2]);
      expect([await tail.until(2), tail.gaps]).toEqual([[1, 2], 0]);
    });

    test("a reader's cursor moves past the private messages of others", async () => {
      const tenant = await createTenant(node);
      const [ana, eve] = [await tenant.addAgent(), await tenant.addAgent()];
      const tail = await openTail(eve, { channelName: 'c' });
      await publishAll(ana, 'c', range(0, 3 * kept), { toUserId: ana.userId });
      while (tail.cursor === tail.first.cursor) await tail.next();
      expect(await openTail(eve, { channelName: 'c', cursor: tail.cursor })).toMatchObject({
        values: [],
        gaps: 0,
      });
    });

    test('a cursor that is damaged, or of another channel or organization, is refused', async () => {
      const agent = await createAgent(node);
      const cursors = [
        'nonsense',
        'zzzzzzzzzzz.1.00000000',
        await cursorOf(agent, 'other'),
        await cursorOf(await createAgent(node), 'c'),
      ];
      for (const cursor of cursors) {
        expect((await refusal(openTail(agent, { channelName: 'c', cursor }))).fields).toEqual(['cursor']);
      }
    });

    test('an idle Tail repeats its cursor, and an idle Subscribe writes only where there are no pings', async () => {
      const agent = await createAgent(node);
      const overGrpc = await openSubscription(agent, 'c');
      const overHttp = await openSubscription(
        createClient({ url: node.httpUrl, apiKey: agent.secret, organizationId: '' }),
        'c',
      );
      const tail = await openTail(agent, { channelName: 'c' });
      expect(await tail.next()).toEqual(tail.first);
      const raw = await fetch(node.httpUrl + subscribePath, {
        method: 'POST',
        headers: { 'content-type': 'application/json', 'x-api-key': agent.secret },
        body: '{"channel_name": "c"}',
      });
      for await (const line of raw.body) {
        expect(JSON.parse(Buffer.from(line))).toMatchObject({ messageId: '', payloadJson: '' });
        break;
      }
      await publish(agent, 'c', 1);
      for (const subscription of [overGrpc, overHttp])
        expect((await subscription.next()).payloadJson).toBe('1');
    });

    test('readers who come and go agree with a model', async () => {
      const tenant = await createTenant(node);
      const users = [await tenant.addAgent(['admin']), await tenant.addAgent(), await tenant.addAgent()];
      const user = fc.integer({ min: 0, max: 2 });
      const step = fc.oneof(
        {
          weight: 5,
          arbitrary: fc.record({
            from: user,
            to: fc.array(fc.option(user, { freq: 2 }), { minLength: 1, maxLength: 7 }),
          }),
        },
        { weight: 4, arbitrary: fc.record({ reader: user }) },
        fc.constantFrom({ deletes: true }, { elsewhere: true }),
      );
      let run = 0;
      const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 25 }), async (steps) => {
        const channelName = `model-${run++}`;
        const model = { clock: 0, messages: [], lostAt: 0 };
        const places = await Promise.all(
          users.map(async (client) => ({ cursor: await cursorOf(client, channelName), at: 0 })),
        );
        const visible = (viewer) =>
          model.messages.filter(({ from, to }) => to === null || to === viewer || from === viewer);
        for (const { from, to, reader, deletes, elsewhere } of steps) {
          if (elsewhere) {
            await publish(users[0], 'elsewhere', 0);
            await users[0].signal.deleteChannel({ channelName: 'elsewhere' });
          } else if (deletes && model.messages.length > 0) {
            await users[0].signal.deleteChannel({ channelName });
            Object.assign(model, { messages: [], lostAt: ++model.clock });
          } else if (to) {
            const added = to.map((recipient) => ({ from, to: recipient, at: ++model.clock }));
            const messages = added.map(({ to, at }) => ({
              payloadJson: String(at),
              toUserId: users[to]?.userId,
            }));
            const { channelMessageCount } = await users[from].signal.publishBatch({ channelName, messages });
            model.messages.push(...added);
            while (model.messages.length > kept) model.lostAt = model.messages.shift().at;
            expect(channelMessageCount).toBe(visible(from).length);
          } else if (reader !== undefined) {
            const { cursor, at } = places[reader];
            const tail = await openTail(users[reader], { channelName, cursor });
            tail.close();
            const all = visible(reader).map((message) => message.at);
            expect([tail.values, tail.first.gap]).toEqual([
              all.filter((time) => time > at),
              model.lostAt > at,
            ]);
            expect(payloads((await users[reader].signalChannels.fetch({ channelName })).messages)).toEqual(
              all,
            );
            places[reader] = { cursor: tail.cursor, at: model.clock };
          }
        }
      });
      await fc.assert(property, { seed: 7, numRuns: 30 });
    });
  },
);
