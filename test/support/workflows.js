import { Mode } from 'mandate/gen/mandate/agents/v1/app_pb';
import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import { EventType } from 'mandate/gen/mandate/workflows/v1/event_pb';
import { RunStatus, StepStatus } from 'mandate/gen/mandate/workflows/v1/run_pb';
import { expect } from 'vitest';
import { createDesk } from './agents.js';

/** What the gateway does not try again by itself. */
export const refuse = { status: 400 };
export const never = new Promise(() => {});

export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Gives the answers in turn, and then the last for good. */
export function inTurn(...answers) {
  return (asked) => {
    const answer = answers.length > 1 ? answers.shift() : answers[0];
    return typeof answer === 'function' ? answer(asked) : answer;
  };
}

export const statusOf = ({ status }) => RunStatus[status];
const byName = (parts, field) =>
  Object.fromEntries(parts.map((part) => [part[field], StepStatus[part.status]]));
export const stepsOf = (run) => byName(run.steps, 'key');
export const stagesOf = (run) => byName(run.stages, 'name');
export const eventsOf = ({ events }, type) => events.filter((event) => event.type === EventType[type]);

export async function readAll(stream) {
  const messages = [];
  for await (const message of stream) messages.push(message);
  return messages;
}

/** The run at its end, with its events. */
export async function finished(client, { id }) {
  const messages = await readAll(client.run.watchRun({ id }));
  return { ...messages.at(-1).run, events: messages.flatMap(({ event }) => event ?? []) };
}

/**
 * A desk whose app `worker` makes one call of the model for a step, for $0.05. It answers by `work`, under the first
 * word of the prompt, or else with the prompt in angle brackets.
 */
export async function createWorkshop(node, keep) {
  const desk = await createDesk(node, keep);
  const { ana, model, editor } = desk;
  const addWorker = (more) => desk.addApp({ name: 'Worker', mode: Mode.HANDOFF, ...more });
  const worker = await addWorker();
  const work = {};
  const promptOf = ({ messages }) => messages[1].content;
  model.script.peer = (asked) => {
    const prompt = promptOf(asked);
    const line = work[/\w+/.exec(prompt)?.[0]] ?? `<${prompt}>`;
    return typeof line === 'function' ? line(asked) : line;
  };
  /** A text is a step with that key and that prompt. */
  const toSteps = (steps) =>
    steps.map((step) => {
      const fields = typeof step === 'string' ? { key: step } : step;
      return { appId: worker.id, prompt: fields.key, ...fields };
    });
  const start = async (steps, settings, more, client = ana) =>
    (
      await client.run.startRun({
        steps: toSteps(steps),
        settings: { retryDelayMs: 0, ...settings },
        ...more,
      })
    ).run;
  const get = async ({ id }, client = ana) => (await client.run.getRun({ id })).run;
  return {
    ...desk,
    worker,
    addWorker,
    work,
    toSteps,
    start,
    get,
    prompts: () => model.by('peer').map(promptOf),
    run: async (...given) => finished(given[3] ?? ana, await start(...given)),
    addRecipe: async (steps, more, client = editor) =>
      (await client.recipe.createRecipe({ name: 'Test', steps: toSteps(steps), ...more })).recipe,
    runRecipe: async ({ id }, more) => finished(ana, (await ana.recipe.runRecipe({ id, ...more })).run),
    resume: async ({ id }, more, client = ana) =>
      finished(client, (await client.run.resumeRun({ id, ...more })).run),
    /** Waits until the run has nothing to do, and gives the approvals that wait for the client. */
    async parked(run, client = ana) {
      await expect.poll(async () => statusOf(await get(run))).toBe('WAITING');
      return (await client.run.listStepApprovals({ runId: run.id })).approvals;
    },
    approve: ({ id }, client = ana) => client.run.decideStepApproval({ id, decision: Decision.APPROVE }),
    disapprove: ({ id }, client = ana) => client.run.decideStepApproval({ id, decision: Decision.DENY }),
  };
}
