import type { Input, Step } from '../../../gen/mandate/workflows/v1/definition_pb.js';
import { formatCount, invalidFields, quote, shorten, type Violation } from '../../platform/errors.js';
import { isIsolated, isParallel, type Settings } from './settings.js';
import { toTask } from './tasks.js';
import { type Placeholder, placeholdersOf } from './templates.js';

export interface Definition {
  /** If empty, those that the steps name. */
  readonly inputs: Input[];
  readonly steps: Step[];
  readonly settings: Settings;
}

const maxBytes = 512 * 1024;
const maxViolations = 10;

/** Refuses what could never run, with every fault that it finds. @param inputsField what the request calls them */
export function checkDefinition(definition: Definition, inputsField = 'inputs'): void {
  const { inputs, steps } = definition;
  const faults = [
    ...findRepeated(
      inputs.map(({ name }) => name),
      (index) => `${inputsField}[${index}].name`,
    ),
    ...findRepeated(
      steps.map(({ key }) => key),
      (index) => `steps[${index}].key`,
    ),
    ...steps.flatMap((step, index) => findFaults(definition, step, index)),
  ];
  const bytes = Buffer.byteLength(JSON.stringify(definition));
  if (steps.length === 0) faults.push({ field: 'steps', problem: 'cannot be empty.' });
  if (bytes > maxBytes)
    faults.push({
      field: 'steps',
      problem: `and inputs have ${formatCount(bytes)} bytes; the limit is ${formatCount(maxBytes)}.`,
    });
  if (faults.length === 0) faults.push(...findDisorder(definition));
  if (faults.length > 0) throw invalidFields(faults.slice(0, maxViolations), 'RECIPE_INVALID');
}

function findRepeated(names: readonly string[], fieldOf: (index: number) => string): Violation[] {
  return names.flatMap((name, index) =>
    names.indexOf(name) < index
      ? [{ field: fieldOf(index), problem: `is ${quote(name)}, as an earlier one is.` }]
      : [],
  );
}

function findFaults({ inputs, steps, settings }: Definition, step: Step, index: number): Violation[] {
  const isStep = (name: string) => steps.some(({ key }) => key === name);
  function judge(placeholder: Placeholder): string | undefined {
    const { kind, text } = placeholder;
    if (kind === 'unknown')
      return `which is no placeholder. There are {input.<name>}, {steps.<key>} and {previous_output}; for the text itself, write {${shorten(text, 80)}}.`;
    if (kind === 'input')
      return inputs.length > 0 && !inputs.some(({ name }) => name === placeholder.name)
        ? 'but no such input is declared.'
        : undefined;
    if (isIsolated(settings)) return "but with isolated memory no step sees another's output.";
    if (kind === 'steps') return isStep(placeholder.name) ? undefined : 'but no step has that key.';
    return toTask(step, steps[index - 1], settings).previous.length === 0
      ? 'but no step comes before it.'
      : undefined;
  }
  const inTemplate = (field: string, template: string) =>
    [...new Map(placeholdersOf(template).map((each) => [each.text, each])).values()].flatMap(
      (placeholder) => {
        const problem = judge(placeholder);
        return problem ? [{ field, problem: `has ${shorten(placeholder.text, 80)}, ${problem}` }] : [];
      },
    );
  return [
    ...inTemplate('prompt', step.prompt),
    ...inTemplate('resource_id', step.resourceId),
    ...step.dependsOn
      .filter((key) => !isStep(key))
      .map((key) => ({ field: 'depends_on', problem: `has ${quote(key)}, but no step has that key.` })),
    ...(step.approverUserIds.length > 0 && !step.needsApproval
      ? [{ field: 'approver_user_ids', problem: 'would never be asked. Set needs_approval.' }]
      : []),
  ].map(({ field, problem }) => ({ field: `steps[${index}].${field}`, problem }));
}

function findDisorder({ steps, settings }: Definition): Violation[] {
  const graph = new Map(
    steps.map((step, index) => [step.key, toTask(step, steps[index - 1], settings).after]),
  );
  const cycle = findCycle(graph);
  if (cycle) return [{ field: 'steps', problem: `have a cycle: ${shorten(cycle.join(' needs '), 500)}.` }];
  if (isParallel(settings)) return [];
  const keys = [...graph.keys()];
  return [...graph.values()].flatMap((after, index) =>
    after
      .filter((key) => keys.indexOf(key) > index)
      .map((key) => ({
        field: `steps[${index}]`,
        problem: `needs ${quote(key)}, which comes after it. Change their order, or use parallel mode.`,
      })),
  );
}

function findCycle(graph: ReadonlyMap<string, readonly string[]>): string[] | undefined {
  const cleared = new Set<string>();
  function follow(keys: Iterable<string>, path: readonly string[]): string[] | undefined {
    for (const key of keys) {
      if (path.includes(key)) return [...path.slice(path.indexOf(key)), key];
      const cycle = cleared.has(key) ? undefined : follow(graph.get(key) ?? [], [...path, key]);
      if (cycle) return cycle;
      cleared.add(key);
    }
    return undefined;
  }
  return follow(graph.keys(), []);
}
