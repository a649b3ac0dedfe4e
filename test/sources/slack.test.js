import { describe, expect, test } from 'vitest';
import { range } from '../support/calls.js';
import { openNode as node } from '../support/fixtures.js';
import { openSource } from '../support/sources/sources.js';
import standIn from './stand-ins/slack.js';

const march1 = Date.parse('2024-03-01') / 1000;
const daySeconds = 86_400;
const tsAt = (seconds) => `${march1 + seconds}.000000`;
const said = (seconds, text, more) => ({ ts: tsAt(seconds), user: 'U1', text, ...more });

async function openChannel(context, messages) {
  const opened = await openSource(context, node, standIn, (tree) => {
    tree.makeFolder('Handbook/general').messages = messages;
    tree.makeFolder('Handbook/random');
  });
  const read = async (start) =>
    opened.textOf((await opened.files()).find(({ filename }) => filename.startsWith(`general/${start}`)));
  return { ...opened, read, channel: opened.tree.find('Handbook/general') };
}

describe.concurrent('slack', () => {
  test('threads and days are files that people can read', async (context) => {
    const { sync, names, read, service } = await openChannel(context, [
      said(0, '<!here> <@U2>, <@U9>: 1 &lt; 2 &amp;lt; <https://a.test/?a&amp;b|this> in <#C7|ops>'),
      said(60, '<@U2> has joined the channel', { subtype: 'channel_join' }),
      said(120, '', {
        subtype: 'bot_message',
        user: undefined,
        username: 'Builds',
        blocks: [{ type: 'section', text: { type: 'mrkdwn', text: 'It failed.' } }, { text: 7 }],
        attachments: [{ fallback: 'Unseen', fields: [{ title: 'Step', value: 'lint' }] }],
      }),
      said(180, 'Is a/b down, <@U2>?'),
      said(240, 'Yes.', { user: 'U2', thread_ts: tsAt(180), subtype: 'thread_broadcast' }),
      said(300, 'This message was deleted.', { user: 'USLACKBOT', subtype: 'tombstone' }),
      said(360, 'An orphan.', { thread_ts: tsAt(300) }),
      said(daySeconds, 'Midnight.', { files: [{ name: 'plan.pdf' }] }),
    ]);
    expect(await sync()).toMatchObject({ status: 'COMPLETED' });
    expect(await names()).toEqual([
      `general/2024-03-01 Is a b down (${tsAt(180)}).md`,
      `general/2024-03-01 Thread (${tsAt(300)}).md`,
      'general/2024-03-01.md',
      'general/2024-03-02.md',
    ]);
    const texts = await Promise.all(
      ['01.md', '01 Is', '01 Thread', '02'].map((day) => read(`2024-03-${day}`)),
    );
    expect(texts.map((text) => text.trim().split('\n'))).toEqual([
      [
        '**Ada Lovelace** (2024-03-01 00:00 UTC):',
        '@here @Grace Hopper, @U9: 1 < 2 &lt; [this](https://a.test/?a&b) in #ops',
        '',
        '**Builds** (2024-03-01 00:02 UTC):',
        'It failed.',
        'Step: lint',
      ],
      [
        '**Ada Lovelace** (2024-03-01 00:03 UTC):',
        'Is a/b down, @Grace Hopper?',
        '',
        '**Grace Hopper** (2024-03-01 00:04 UTC):',
        'Yes.',
      ],
      ['**Ada Lovelace** (2024-03-01 00:06 UTC):', 'An orphan.'],
      ['**Ada Lovelace** (2024-03-02 00:00 UTC):', 'Midnight.', '(file: plan.pdf)'],
    ]);
    expect(service.count('download')).toBe(4);
  });

  test('a day and a thread that span pages change only with their own messages', async (context) => {
    const messages = [
      ...range(0, 250).map((n) => said(n, `d${n}d`)),
      said(300, 'A long thread'),
      ...range(0, 250).map((n) => said(400 + n, `r${n}r`, { thread_ts: tsAt(300) })),
    ];
    const { sync, read } = await openChannel(context, messages);
    expect((await sync()).changes).toEqual({ downloaded: 2, added: 2 });
    expect((await read('2024-03-01.md')).match(/d\d+d/g)).toEqual(range(0, 250).map((n) => `d${n}d`));
    expect((await read('2024-03-01 A')).match(/A long|r\d+r/g)).toHaveLength(251);

    messages.push(said(daySeconds, 'This moves the edges of the pages.'));
    messages[5].reactions = [{ name: 'tada', count: 1 }];
    expect((await sync()).changes).toEqual({ downloaded: 1, added: 1 });
    messages[249].text = 'Edited.';
    messages.push(said(900, 'Another reply.', { thread_ts: tsAt(300) }));
    expect((await sync()).changes).toEqual({ downloaded: 2, updated: 2 });
    messages.shift();
    expect((await sync()).changes).toEqual({ downloaded: 1, updated: 1 });
  });

  test('what a free plan hides is kept, and the rest is synced and deleted', async (context) => {
    const today = Math.floor(Date.now() / 1000) - march1;
    const messages = [
      said(0, 'aardvarks'),
      said(daySeconds, 'badgers'),
      said(daySeconds + 60, 'camels'),
      said(today - 2 * daySeconds, 'elephants'),
    ];
    const { sync, find, channel } = await openChannel(context, messages);
    await sync();
    channel.hiddenBefore = march1 + daySeconds + 30;
    messages.splice(-1, 1, said(today, 'dingoes'));
    expect(await sync()).toMatchObject({ status: 'COMPLETED', changes: { added: 1, deleted: 1 } });
    for (const word of ['aardvarks', 'badgers', 'dingoes']) expect(await find(word)).toHaveLength(1);
    expect(await find('elephants')).toEqual([]);
  });

  test('a channel that cannot be read keeps its files, and the others are synced', async (context) => {
    const { sync, tree, channel, names, errorsOf } = await openChannel(context, [said(0, 'aardvarks')]);
    await sync();
    channel.isMember = false;
    tree.find('Handbook/random').messages = [said(0, 'badgers')];
    const second = await sync();
    expect(second).toMatchObject({ failureReason: 'SOURCE_LISTING_PARTIAL', changes: { added: 1 } });
    expect(await errorsOf(second)).toMatchObject([
      { path: 'general/', message: expect.stringContaining('Add the application') },
    ]);
    tree.remove('Handbook/general');
    expect(await sync()).toMatchObject({ failureReason: 'SOURCE_LISTING_PARTIAL' });
    expect(await names()).toEqual(['general/2024-03-01.md', 'random/2024-03-01.md']);
  });

  test('an internal error that comes as 200 is tried again', async (context) => {
    const { sync, service } = await openChannel(context, [said(0, 'aardvarks')]);
    service.intercept = ({ role }) =>
      role === 'listing' && service.count(role) === 1
        ? { body: { ok: false, error: 'internal_error' } }
        : undefined;
    expect(await sync()).toMatchObject({ status: 'COMPLETED', changes: { added: 1 } });
  });
});
