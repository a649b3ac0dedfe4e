// An organization that has been at work for a while: something for every view of the console to show.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Effect } from 'mandate/gen/mandate/access/v1/policy_pb';
import { Framework, Mode, Tier } from 'mandate/gen/mandate/agents/v1/app_pb';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { BudgetPeriod } from 'mandate/gen/mandate/models/v1/budget_pb';
import { ExecutionMode } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { addModelConfig, call, startScriptedModel } from './agents.js';
import { eur } from './ledger.js';
import { adminKey } from './node.js';
import { pluginOf, upload } from './plugins.js';
import { password } from './sign-in.js';
import { connect } from './tenant.js';
import { finished, inTurn } from './workflows.js';

export const files = {
  'handbook/leave.md':
    '# Leave\n\nEveryone has 30 days of paid leave a year. Up to 5 unused days carry over, and lapse on 31 March.\n\n## Parental leave\n\nEach parent has 16 weeks of parental leave at full pay, to be taken before the child is two.\n',
  'handbook/travel.md':
    '# Travel\n\nTake the train for any journey under six hours. Hotels are paid up to 140 EUR a night. Hand in receipts within 30 days, and before you go on leave.\n',
  'invoices/2026-114.txt': 'Invoice 2026-114\n\nOffice chairs, 12 at 310 EUR. Due in 30 days.\n',
};

const answer =
  'You have **30 days** of paid leave a year [1].\n\n- Up to 5 unused days carry over, and lapse on 31 March [1].\n- Parental leave comes on top: 16 weeks at full pay [2].';

const policy = `# Working from home

You can work from home on up to **three days** a week. Agree on the days with your team.

## What we pay for

| Item | Once | Each year |
|---|---|---|
| Desk and chair | 600 EUR | |
| Internet | | 240 EUR |

## While you are away

- Be reachable from 10:00 to 15:00.
- Keep customers' files on the company's drive.
`;

/** Gives the admin's email address, and the ids of what it has made. @param sourceRoot one of MANDATE_SOURCE_ROOTS */
export async function furnish(node, keep, sourceRoot) {
  const root = connect(node, adminKey);
  const { organization } = await root.organization.createOrganization({ name: 'Example Ltd' });
  const system = connect(node, adminKey, organization.id);
  const addConsumer = async (name, description) =>
    (await system.consumer.createConsumer({ name, description })).consumer.id;
  const [scripts, bot] = [
    await addConsumer('Scripts', 'Command line and cron jobs'),
    await addConsumer('Support bot', 'Answers in the team chat'),
  ];
  async function equip({ user }, consumerId, name) {
    const { secret } = await system.consumer.createApiKey({ consumerId, userId: user.id, name });
    return {
      ...connect(node, secret),
      id: user.id,
      email: user.email,
      under: (id) => connect(node, secret, '', id),
    };
  }
  const addPerson = async (name, role) =>
    equip(
      await system.user.createUser({
        name,
        email: `${name.toLowerCase()}@example.com`,
        roles: [role],
        password,
      }),
      scripts,
      `${name}'s laptop`,
    );
  const [ana, ben] = [await addPerson('Ana', 'admin'), await addPerson('Ben', 'editor')];
  await addPerson('Mia', 'member');
  const agent = await equip(
    await system.user.createServiceAccount({ name: 'support-bot', roles: ['member'] }),
    bot,
    'Production',
  );
  await ana.user.inviteUser({ email: 'new@example.com', roles: ['member'] });

  const model = await keep(startScriptedModel());
  const cast = { system, ana, ben, agent, bot, model };
  const knowledge = await addKnowledge(cast, sourceRoot);
  const apps = await addApps(cast);
  return {
    ...cast,
    ids: {
      ...knowledge,
      ...apps,
      ...(await addDocuments(cast)),
      ...(await addRuns(cast, apps)),
      ...(await addRules(cast)),
    },
  };
}

async function addKnowledge({ ana, system }, sourceRoot) {
  const { collection } = await ana.collection.createCollection({
    name: 'Handbook',
    description: 'What every colleague should know',
  });
  await ana.rule.createRule({
    collectionId: collection.id,
    fieldName: 'invoice_number',
    pattern: 'Invoice (\\d{4}-\\d+)',
  });
  const ids = [];
  for (const [filename, text] of Object.entries({ ...files, 'scans/broken.pdf': '%PDF-1.7 and no more' }))
    ids.push(
      (await ana.file.uploadFile({ filename, content: Buffer.from(text), collectionId: collection.id })).file
        .id,
    );
  const path = join(sourceRoot, 'minutes');
  mkdirSync(path);
  writeFileSync(join(path, 'december.md'), '# Minutes\n\nThe office closes from 24 December to 1 January.\n');
  const { source } = await system.source.createSource({
    name: 'Minutes',
    everyone: true,
    location: { case: 'folder', value: { path } },
  });
  const { sync } = await ana.source.syncSource({ id: source.id });
  while (!(await ana.source.getSync(sync)).sync.endTime) await sleep(50);
  while ((await ana.file.listFiles({})).files.some(({ processTime }) => !processTime)) await sleep(50);
  return { files: ids[0], sources: source.id };
}

async function addApps({ ana, model }) {
  await addModelConfig(ana, model, { isDefault: true });
  await ana.price.setPrice({ model: 'large', inputUsdPerMillion: '120', outputUsdPerMillion: '480' });
  await ana.budget.createBudget({ name: 'All of us', limitUsd: '250', period: BudgetPeriod.MONTH });
  await ana.budget.createBudget({ limitUsd: '2.5', userId: ana.id, period: BudgetPeriod.DAY });
  const settings = [
    {
      name: 'units',
      type: 'string',
      description: 'Of temperatures.',
      options: ['metric', 'imperial'],
      default: 'metric',
    },
    { name: 'api_key', type: 'secret', description: 'Of the weather service.' },
  ];
  for (const version of ['1.0.0', '1.1.0'])
    await upload(
      ana,
      pluginOf('export const forecast = (_, { settings }) => settings;', {
        pid: 'com.example.weather',
        name: 'Weather',
        description: 'Forecasts for the next days.',
        version,
        settings,
      }),
    );
  const addApp = async (name, whoami, mode, pluginPids, more) =>
    (await ana.app.createApp({ name, whoami, mode, pluginPids, framework: Framework.LANGGRAPH, ...more })).app
      .id;
  const desk = await addApp(
    'Front desk',
    'You answer questions about the handbook.',
    Mode.SUPERVISOR,
    ['mandate.knowledge', 'com.example.weather'],
    { tier: Tier.HOT },
  );
  const writer = await addApp('Writer', 'You draft notes and replies.', Mode.HANDOFF, ['mandate.knowledge']);
  await ana.centralPoint.createCentralPoint({ name: 'help-desk', appId: desk });
  Object.assign(model.script, {
    synthesizer: answer,
    planner: ({ results }) =>
      results.length > 0 ? 'done' : [call('search', { query: 'days of paid leave' })],
  });
  await ana.chat.chat({ appId: desk, message: 'What do hotels cost at most?' });
  const { conversationId } = await ana.chat.chat({ appId: desk, message: 'How much leave do I have?' });
  return { apps: desk, writer, chat: conversationId, plugins: 'com.example.weather' };
}

async function addDocuments({ ana, ben }) {
  const addSpace = async (name, more) =>
    (await ana.document.createSpace({ name, reviewerUserIds: [ana.id], ...more })).space.id;
  const people = await addSpace('People', { description: 'How we work together' });
  const [benefits, engineering] = [
    await addSpace('Benefits', { parentId: people }),
    await addSpace('Engineering'),
  ];
  const addTemplate = async (name, category, description, markdown) =>
    (await ana.template.createTemplate({ name, category, description, markdown })).template.id;
  const template = await addTemplate(
    'Policy',
    'People',
    'A rule, whom it is for, and its exceptions',
    '## Purpose\n\n## The rule\n\n## Exceptions',
  );
  await addTemplate(
    'Decision record',
    'Engineering',
    'What was decided, and why',
    '## Context\n\n## Decision',
  );
  const write = async (author, spaceId, markdown) =>
    (await author.document.createDocument({ spaceId, markdown })).document.id;
  const [published, waiting] = [
    await write(ben, engineering, '# On call\n\nAnswer a page within 15 minutes.'),
    await write(ben, benefits, '# Training budget\n\nEveryone has 1,200 EUR a year for courses and books.'),
  ];
  for (const id of [published, waiting]) await ben.document.submitDocument({ id });
  await ana.document.approveDocument({ id: published });
  const draft = await write(ana, people, policy.replace('three', 'two').replace(/## While.*/s, ''));
  await ana.document.saveDocument({ id: draft, baseVersion: 1, markdown: policy });
  return { documents: draft, templates: template, waiting };
}

async function addRuns({ ana, model }, { writer: appId }) {
  const after = (ms, said) => () => sleep(ms, said);
  const lines = {
    List: after(300, 'It saves a day of heating, and most colleagues are at home on Fridays anyway.'),
    Name: inTurn(
      after(150, { status: 400 }),
      after(300, 'Deliveries come on Fridays, and need someone at the door.'),
    ),
    Weigh: after(200, '**Accept, with one change:** move deliveries to Thursday.'),
  };
  Object.assign(model.script, {
    peer: ({ messages }) =>
      lines[/\w+/.exec(messages[1].content)[0]]?.() ?? 'Leave is 30 days a year, of which 5 carry over.',
    assessor: 'COMPLEX',
    decomposer:
      '["Find what the handbook says on leave", {"task": "Draft a note to the staff", "after": [1]}]',
    optimizer: '{}',
    reporter: 'Dear all: you have 30 days of leave a year, and 5 of them carry over until 31 March.',
  });
  const steps = [
    { key: 'benefits', prompt: 'List what speaks for this proposal: {input.proposal}' },
    { key: 'risks', prompt: 'Name the risks of this proposal: {input.proposal}' },
    {
      key: 'verdict',
      prompt: 'Weigh the benefits and the risks, and give a verdict.',
      dependsOn: ['benefits', 'risks'],
    },
  ].map((step) => ({ ...step, appId }));
  const { recipe } = await ana.recipe.createRecipe({
    name: 'Proposal review',
    description: 'Weighs a proposal against our files.',
    steps,
    settings: { mode: ExecutionMode.PARALLEL, retryDelayMs: 200 },
  });
  const { run } = await ana.recipe.runRecipe({
    id: recipe.id,
    inputs: { proposal: 'Close the office on Fridays' },
  });
  await finished(ana, run);
  await finished(
    ana,
    (await ana.run.startRun({ goal: 'Remind the staff of the rules on leave', appIds: [appId] })).run,
  );
  await ana.run.startRun({
    name: 'Reply to the supplier',
    steps: [
      {
        key: 'send',
        appId,
        prompt: 'Tell the supplier that we accept the offer for 12 chairs.',
        needsApproval: true,
      },
    ],
  });
  return { recipes: recipe.id, runs: run.id };
}

async function addRules({ ana, ben, agent, bot, model }) {
  const { group } = await ana.group.createGroup({
    name: 'People team',
    description: 'Hiring, pay and leave',
    roles: ['reviewer'],
  });
  await ana.group.addGroupMembers({ id: group.id, userIds: [ana.id, ben.id] });
  await ana.role.createRole({
    name: 'auditor',
    description: 'Reads the log and the spend',
    permissions: ['audit:read', 'usage:read'],
  });
  await ana.policy.createPolicy({
    name: 'No agents on payroll',
    effect: Effect.DENY,
    permissions: ['signals:publish'],
    condition: "resource.id == 'payroll'",
  });
  await ana.rateLimit.createRateLimit({ consumerId: bot, perMinute: 20n, perDay: 2000n });
  await ana.delegation.createDelegation({
    consumerId: bot,
    groupId: group.id,
    permissions: ['files:read', 'apps:chat'],
  });
  const settings = { displayName: 'Company login', issuer: 'https://login.example.com', clientId: 'mandate' };
  await ana.identityProvider.createIdentityProvider({
    name: 'company',
    type: ProviderType.OIDC,
    settings,
    secret: 'a secret',
    disabled: true,
  });
  await ana.credential.createCredential({
    name: 'Spare key',
    type: 'openai_compatible_api',
    data: { api_key: 'sk-spare', base_url: model.url },
  });

  const permissions = ['files:read', 'apps:chat', 'signals:publish'];
  const { consent } = await ana.consent.createConsent({
    consumerId: bot,
    permissions,
    ttlSeconds: 28_800,
    spendLimitUsd: '2',
    purpose: 'Answer my questions in the team chat',
  });
  const acting = agent.under(consent.id);
  await acting.search.search({ query: 'leave' });
  await acting.chat.chat({ message: 'How much leave?' });
  await acting.signalChannels.publish({ channelName: 'payroll', payloadJson: '{}' }).catch(() => {});
  for (const id of [41, 42])
    await agent.signalChannels.publish({
      channelName: 'orders',
      messageType: 'order.placed',
      payloadJson: `{"id": ${id}, "items": 3}`,
    });
  const request = await agent.consent.requestConsent({
    userId: ana.id,
    permissions: ['files:read', 'models:call'],
    spendLimitUsd: '0.5',
    purpose: 'Sum up what changed while you were away',
  });

  const open = async (name) => (await ana.ledger.createAccount({ name, currency: 'EUR' })).account.id;
  const [travel, supplier] = [await open('Travel'), await open('Suppliers')];
  await ana.ledger.deposit({ accountId: travel, value: eur('5000'), description: 'First quarter' });
  await ana.ledger.transfer({
    fromAccountId: travel,
    toAccountId: supplier,
    value: eur('372.40'),
    description: 'Train to Lyon',
  });
  await ana.ledger.createHold({
    accountId: travel,
    value: eur('420'),
    ttlSeconds: 86_400,
    description: 'Hotel, three nights',
  });

  const schema = {
    type: 'object',
    properties: { name: { type: 'string' }, country: { type: 'string' }, rating: { type: 'integer' } },
    required: ['name'],
  };
  const { entity } = await ana.entity.createEntity({
    name: 'Supplier',
    description: 'Whom we buy from',
    schema,
  });
  for (const data of [
    { name: 'Chairs & Co', country: 'DE', rating: 4 },
    { name: 'Paper mill', country: 'FI', rating: 5 },
  ])
    await ana.record.createRecord({ entityId: entity.id, data });
  return {
    groups: group.id,
    consents: consent.id,
    request: request.consent.id,
    accounts: travel,
    entities: entity.id,
    signals: 'orders',
  };
}
