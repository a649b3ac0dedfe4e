import { quote } from '../../../platform/errors.js';
import { isObject, itemsOf, type Json, membersOf, refused, toName, toText, unbounded } from '../bodies.js';
import { Survey } from '../survey.js';

/** Tools of Anthropic's design that the caller runs. Those that the provider runs cost more than their tokens. */
const callersTools = /^(bash|text_editor|computer|computer_toolset|browser_toolset|memory)_\d{8}$/;

/** Refuses what no budget could hold, and measures the rest. */
export function surveyMessages(body: Json): Survey {
  const survey = new Survey();

  function addTool(tool: unknown, field: string): void {
    const { type = 'custom', input_schema } = membersOf(tool);
    survey.addItem(field, 0);
    if (type === 'custom' || type === null) survey.addSchema(input_schema);
    else if (typeof type === 'string' && callersTools.test(type)) survey.addDesignedTool();
    else throw refused(`${field}.type`, `the provider runs ${quote(toName(type))} itself, and ${unbounded}`);
  }

  function addSource(type: unknown, source: Json, field: string, depth: number): void {
    if (source.type === 'file')
      throw refused(field, "a file in the provider's store is shared by all who have its key");
    if (type === 'image') survey.addImage(field, source.type === 'base64' ? source.data : undefined);
    else if (source.type === 'content') addBlocks(source.content, `${field}.content`, depth + 1);
    else if (source.type !== 'text')
      throw refused(field, "the cost of a PDF's pages cannot be bounded. Send its text");
  }

  function addBlocks(blocks: unknown, path: string, depth: number): void {
    for (const [index, block] of (Array.isArray(blocks) ? blocks : [blocks]).entries()) {
      if (typeof block !== 'object' || block === null) continue;
      const [field, { type, source, content, tool, tool_name }] = [`${path}[${index}]`, membersOf(block)];
      survey.addItem(field, depth);
      if (type === 'container_upload') throw refused(field, unbounded);
      // That of a search result is only a name.
      if (isObject(source)) addSource(type, source, `${field}.source`, depth);
      if (type === 'tool_reference') addReference(tool_name);
      if (type === 'tool_addition') addAddition(membersOf(tool), `${field}.tool`);
      addBlocks(content, `${field}.content`, depth + 1);
    }
  }

  function addAddition({ type, definition, name }: Json, field: string): void {
    if (type === 'tool_reference') addReference(name);
    else addTool(definition ?? { type }, field);
  }

  let toolBytes: Map<unknown, number> | undefined;
  function addReference(name: unknown): void {
    toolBytes ??= new Map(
      itemsOf(body.tools).map((tool) => [membersOf(tool).name, Buffer.byteLength(toText(tool))]),
    );
    survey.addBytes(toolBytes.get(name) ?? 0);
  }

  addBlocks(body.system, 'system', 0);
  addBlocks(body.messages, 'messages', 0);
  for (const [index, tool] of itemsOf(body.tools).entries()) addTool(tool, `tools[${index}]`);
  survey.addSchema(membersOf(membersOf(body.output_config).format ?? body.output_format).schema);
  for (const [index, edit] of itemsOf(membersOf(body.context_management).edits).entries())
    if (!toName(membersOf(edit).type).startsWith('clear_'))
      throw refused(`context_management.edits[${index}]`, unbounded);
  return survey;
}
