import { quote } from '../../../platform/errors.js';
import { itemsOf, type Json, keptByProvider, membersOf, refused, toName, unbounded } from '../bodies.js';
import { Survey } from '../survey.js';

/** Tools of OpenAI's design that the caller runs. Those that the provider runs cost more than their tokens. */
const callersTools = new Set(['apply_patch', 'local_shell', 'computer', 'computer_use_preview']);
const unboundedItems =
  /^(compaction_trigger|input_file|input_audio|input_video|image_generation_call)$|video/;
/** Calls of the provider's own tools, whose results it looks up by their ids. */
const providersItems = /^(web_search|file_search|code_interpreter|mcp)_/;

/**
 * Refuses what no budget could hold, and measures the rest.
 * @param earlierCount how many of the input's items are from earlier responses
 */
export function surveyResponses(body: Json, earlierCount: number): Survey {
  const survey = new Survey();

  function addTools(tools: unknown, path: string, depth: number): void {
    for (const [index, tool] of itemsOf(tools).entries()) {
      const [field, members] = [`${path}[${index}]`, membersOf(tool)];
      survey.addItem(field, depth);
      if (members.type === 'function' || members.type === 'custom')
        survey.addSchema(members.parameters ?? {});
      else if (members.type === 'namespace') addTools(members.tools, `${field}.tools`, depth + 1);
      else if (isRunByCaller(members)) survey.addDesignedTool();
      else
        throw refused(
          `${field}.type`,
          `the provider runs ${quote(toName(members.type))} itself, and ${unbounded}`,
        );
    }
  }

  function addItem(item: unknown, field: string, depth: number): void {
    const { type, file_id, image_url, content, output, tools } = membersOf(item);
    survey.addItem(field, depth);
    if (file_id)
      throw refused(`${field}.file_id`, "a file in the provider's store is shared by all who have its key");
    if (unboundedItems.test(toName(type))) throw refused(field, unbounded);
    if (providersItems.test(toName(type))) throw refused(field, keptByProvider);
    if (image_url)
      survey.addImage(
        `${field}.image_url`,
        typeof image_url === 'string' && image_url.startsWith('data:') ? image_url : undefined,
      );
    addTools(tools, `${field}.tools`, depth);
    for (const [name, parts] of Object.entries({ content, output })) {
      if (typeof parts !== 'object' || parts === null) continue;
      if (!Array.isArray(parts)) addItem(parts, `${field}.${name}`, depth + 1);
      for (const [index, part] of itemsOf(parts).entries())
        addItem(part, `${field}.${name}[${index}]`, depth + 1);
    }
  }

  for (const [index, item] of itemsOf(body.input).entries())
    addItem(item, index < earlierCount ? 'previous_response_id' : `input[${index - earlierCount}]`, 0);
  if (typeof body.instructions === 'object' && body.instructions !== null)
    throw refused('instructions', 'it must be a text');
  addTools(body.tools, 'tools', 0);
  survey.addSchema(membersOf(membersOf(body.text).format).schema);
  return survey;
}

function isRunByCaller({ type, environment, execution }: Json): boolean {
  if (type === 'shell') return !environment || membersOf(environment).type === 'local';
  return type === 'tool_search' ? execution === 'client' : callersTools.has(toName(type));
}
