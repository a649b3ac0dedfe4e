import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { outcome } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { ask, createCustomer, reachingLoopback, startModelServer } from '../support/models.js';
import { startNode } from '../support/node.js';
import { root, start } from '../support/programs.js';
import { startProxy } from '../support/proxy.js';
import { anyone, password } from '../support/sign-in.js';
import { smtpError, startSmtp } from '../support/smtp.js';
import { createStores, query } from '../support/stores.js';
import { createTenant } from '../support/tenant.js';

const quick = { MANDATE_JOB_TAKEOVER_SECONDS: '2', MANDATE_STOP_TIMEOUT_SECONDS: '0' };

test.for(['SIGKILL', 'SIGTERM'])(
  'a mail that was being sent at a %s is sent after the restart',
  async (signal) => {
    const [smtp, stores] = [await forTest(startSmtp()), await forTest(createStores({ migrated: true }))];
    const env = { ...stores.env, ...smtp.env, ...quick };
    const first = await forTest(startNode(env));
    const { email } = await (await createTenant(first)).addPerson();
    await new Promise((resolve) => {
      smtp.onRecipient = () => new Promise(resolve);
      anyone(first).auth.requestPasswordReset({ email });
    });
    await first.stop(signal);
    smtp.onRecipient = async () => {};
    const second = await forTest(startNode(env));
    const { token } = await smtp.take(email);
    expect(await outcome(anyone(second).auth.resetPassword({ token, newPassword: password }))).toBe('OK');
  },
);

/** The first `count` of these writes end as at a timeout. Gives a function that says how many were tried. */
async function timeOut(url, name, write, condition, count) {
  await query(
    url,
    `create sequence ${name};
    create function ${name}() returns trigger language plpgsql as $$ begin
      if nextval('public.${name}') <= ${count} then raise query_canceled; end if;
      return new;
    end $$;
    create trigger ${name} before ${write} for each row when (${condition}) execute function ${name}()`,
  );
  return async () =>
    Number((await query(url, `select last_value from ${name} where is_called`))[0]?.last_value);
}

const timeOutResults = (url, step, count) =>
  timeOut(url, 'storing', 'insert on dbos.operation_outputs', `new.function_name = '${step}'`, count);

describeWith([servers], 'while the database times out, a mail', () => {
  async function startMailing() {
    const [smtp, { env }] = [await forTest(startSmtp()), await forTest(createStores({ migrated: true }))];
    const node = await forTest(startNode({ ...env, ...smtp.env, ...quick }));
    const { email } = await (await createTenant(node)).addPerson();
    async function sendUntilDone() {
      await anyone(node).auth.requestPasswordReset({ email });
      await expect.poll(() => query(env.DATABASE_URL, 'select id from jobs')).toEqual([]);
      return smtp.mails.length;
    }
    return { smtp, url: env.DATABASE_URL, sendUntilDone };
  }

  test('that was put off gets one more try, not two', async () => {
    const { smtp, url, sendUntilDone } = await startMailing();
    const countStores = await timeOutResults(url, 'retry', 1);
    smtp.onRecipient = async () => {
      smtp.onRecipient = async () => {};
      throw smtpError(451);
    };
    expect(await sendUntilDone()).toBe(1);
    expect(await countStores()).toBe(1);
  });

  test('is sent again for its lost result, and not for each failure to note its progress', async () => {
    const { url, sendUntilDone } = await startMailing();
    await timeOutResults(url, 'send', 1);
    const countNotes = await timeOut(
      url,
      'noting',
      'update on jobs',
      'new.interruptions < old.interruptions',
      2,
    );
    expect(await sendUntilDone()).toBe(2);
    expect(await countNotes()).toBe(3);
  });
});

describeWith([servers], "a budget's alert", () => {
  test('reaches each admin once, though the database goes away between two mails', async () => {
    const [smtp, { env }] = [await forTest(startSmtp()), await forTest(createStores({ migrated: true }))];
    const proxy = await forTest(startProxy(env.DATABASE_URL));
    const node = await forTest(
      startNode({ ...env, ...smtp.env, ...reachingLoopback, DATABASE_URL: proxy.url }),
    );
    const { admin, agent, addPerson, addBudget } = await createCustomer(
      node,
      await forTest(startModelServer()),
    );
    const other = await addPerson(['admin']);
    smtp.onRecipient = async () => {
      smtp.onRecipient = async () => {};
      proxy.cut();
      setTimeout(proxy.mend, 1500);
    };
    // The call costs $0.02, which is past 80%.
    await addBudget('0.024');
    await outcome(agent.model.generate(ask('Hi', { maxOutputTokens: 20 })));
    await expect.poll(() => smtp.mails.length).toBeGreaterThan(0);
    await expect.poll(() => query(env.DATABASE_URL, 'select id from jobs')).toEqual([]);
    expect(smtp.mails.map(({ to }) => to).sort()).toEqual([admin.email, other.email].sort());
  });
});

/** Nodes of job-node.js on one set of stores. What the nodes in `slow` report as their second step is held. */
async function setUp(slow) {
  const { env } = await forTest(createStores({ migrated: true }));
  const [events, held] = [[], []];
  const server = createServer(({ url }, response) => {
    const event = decodeURIComponent(url.slice(1));
    events.push(event);
    if (slow.some((name) => event === `${name} second`)) held.push(response);
    else response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await forTest({ stop: () => server.close().closeAllConnections() });
  return {
    env,
    events,
    release: () => held.shift().end(),
    reported: (event) => expect.poll(() => events).toContain(event),
    async launch(name, ...more) {
      const args = [
        join(root, 'test/platform/job-node.js'),
        name,
        `http://127.0.0.1:${server.address().port}`,
        ...more,
      ];
      const program = start(process.execPath, args, { env: { ...env, ...quick } });
      await forTest({ stop: () => program.stop('SIGKILL') });
      await program.waitFor(/ready/);
      return program;
    },
  };
}

test('a step that is interrupted three times fails, and finished steps never run again', async () => {
  const { launch, reported, events } = await setUp(['a', 'b', 'c', 'd']);
  for (const name of ['a', 'b', 'c']) {
    const node = await launch(name, ...(name === 'a' ? ['enqueue'] : []));
    await reported(`${name} second`);
    await node.stop('SIGKILL');
  }
  const last = await launch('d');
  await expect.poll(() => last.stderr).toContain('The step second was interrupted 3 times');
  expect(events).toEqual(['a first', 'a second', 'b second', 'c second']);
});

describeWith([servers], 'a job outlives a fault of the database', () => {
  const [first, second, third] = ['a first', ['a second', 'a called', 'a done,done'], 'a third'];

  test.for([
    ['taking it from the queue', /recovery_attempts = recovery_attempts \+ 1.*COMMIT/s],
    ["storing a step's result", /INSERT INTO \S+operation_outputs\s+\(workflow_uuid.*COMMIT/s],
  ])('when the answer to %s is lost', async ([, request]) => {
    const { env, launch, events } = await setUp([]);
    const url = env.DATABASE_URL;
    const database = await forTest(startProxy(url, request));
    env.DATABASE_URL = database.url;
    await launch('a', 'enqueue');
    await expect.poll(() => events).toEqual([first, ...second, third]);
    expect(database.hasLostAnswer()).toBe(true);
    await expect.poll(() => query(url, 'select id from jobs')).toEqual([]);
  });

  /** Storing the second step's result ends as at a timeout, this many times. */
  async function startTimingOut(count) {
    const { env, launch, reported, events, release } = await setUp(['a']);
    const node = await launch('a', 'enqueue');
    await reported('a second');
    await timeOutResults(env.DATABASE_URL, 'second', count);
    async function passSecond(times) {
      for (let time = 1; time <= times; time++) {
        await expect.poll(() => events.filter((event) => event === 'a second')).toHaveLength(time);
        release();
      }
      await expect.poll(() => query(env.DATABASE_URL, 'select id from jobs')).toEqual([]);
    }
    return { node, events, passSecond };
  }

  test("when storing a step's result times out, and that step alone runs again", async () => {
    const { events, passSecond } = await startTimingOut(2);
    await passSecond(3);
    expect(events).toEqual([first, ...second, ...second, ...second, third]);
  });

  test('but not when that happens three times', async () => {
    const { node, events, passSecond } = await startTimingOut(3);
    await passSecond(3);
    await expect.poll(() => node.stderr).toContain('The step second was interrupted 3 times');
    expect(events).toEqual([first, ...second, ...second, ...second]);
  });
});

describeWith([servers], 'with two nodes', () => {
  test('a slow job stays with its living node; once that freezes the other takes over, and it wakes to do no more', async () => {
    const { env, launch, reported, events, release } = await setUp(['a', 'b']);
    const a = await launch('a', 'enqueue');
    await reported('a second');
    await launch('b');
    await sleep(5000);
    expect(events).toEqual(['a first', 'a second']);

    a.child.kill('SIGSTOP');
    await reported('b second');
    a.child.kill('SIGCONT');
    release();
    await expect.poll(() => a.stderr).toContain('Left a job to another run');
    release();
    await reported('b third');
    expect(events.slice(2)).toEqual([
      'b second',
      'a OwnershipLost,OwnershipLost',
      'b called',
      'b done,done',
      'b third',
    ]);
    expect(await query(env.DATABASE_URL, 'select node from work')).toEqual([{ node: 'b' }]);
    await expect.poll(() => query(env.DATABASE_URL, 'select id from jobs')).toEqual([]);
  });
});
