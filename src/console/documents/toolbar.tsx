import { ActionIcon, Button, Group, Menu, Popover, TextInput } from '@mantine/core';
import { type ChainedCommands, type Editor, useEditorState } from '@tiptap/react';
import {
  Bold,
  Code,
  Heading1,
  Heading2,
  Heading3,
  Italic,
  Link,
  List,
  ListOrdered,
  type LucideIcon,
  Minus,
  Redo2,
  Strikethrough,
  Table,
  TextQuote,
  Underline,
  Undo2,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isSafeLink } from './links.js';

type Command = (chain: ChainedCommands) => ChainedCommands;
type Tool = readonly [
  label: string,
  icon: LucideIcon,
  command: Command,
  active?: [name: string, attributes?: object],
];

const heading = (level: 1 | 2 | 3, icon: LucideIcon): Tool => [
  `Heading ${level}`,
  icon,
  (chain) => chain.toggleHeading({ level }),
  ['heading', { level }],
];

const tools: readonly Tool[] = [
  ['Undo', Undo2, (chain) => chain.undo()],
  ['Redo', Redo2, (chain) => chain.redo()],
  heading(1, Heading1),
  heading(2, Heading2),
  heading(3, Heading3),
  ['Bold', Bold, (chain) => chain.toggleBold(), ['bold']],
  ['Italic', Italic, (chain) => chain.toggleItalic(), ['italic']],
  ['Underline', Underline, (chain) => chain.toggleUnderline(), ['underline']],
  ['Strikethrough', Strikethrough, (chain) => chain.toggleStrike(), ['strike']],
  ['Bullet list', List, (chain) => chain.toggleBulletList(), ['bulletList']],
  ['Numbered list', ListOrdered, (chain) => chain.toggleOrderedList(), ['orderedList']],
  ['Quotation', TextQuote, (chain) => chain.toggleBlockquote(), ['blockquote']],
  ['Code block', Code, (chain) => chain.toggleCodeBlock(), ['codeBlock']],
  ['Horizontal rule', Minus, (chain) => chain.setHorizontalRule()],
];

const tableCommands: Readonly<Record<string, Command>> = {
  'Add a row below': (chain) => chain.addRowAfter(),
  'Add a column to the right': (chain) => chain.addColumnAfter(),
  'Merge or split cells': (chain) => chain.mergeOrSplit(),
  'Switch the header row': (chain) => chain.toggleHeaderRow(),
  'Delete the row': (chain) => chain.deleteRow(),
  'Delete the column': (chain) => chain.deleteColumn(),
  'Delete the table': (chain) => chain.deleteTable(),
};
const insertTable: Readonly<Record<string, Command>> = { 'Insert a table': (chain) => chain.insertTable() };

export function Toolbar({ editor, children }: { editor: Editor; children: ReactNode }) {
  const { pressed, isInTable } = useEditorState({
    editor,
    selector: () => ({
      pressed: tools.map(([, , , active]) => active && editor.isActive(...active)),
      isInTable: editor.isActive('table'),
    }),
  });
  const run = (command: Command) => command(editor.chain().focus()).run();
  return (
    <fieldset className="toolbar" aria-label="Formatting">
      {tools.map(([label, Icon, command], index) => (
        <ActionIcon
          key={label}
          aria-label={label}
          title={label}
          aria-pressed={pressed[index]}
          onClick={() => run(command)}
        >
          <Icon />
        </ActionIcon>
      ))}
      <LinkTool editor={editor} />
      <Menu returnFocus={false}>
        <Menu.Target>
          <ActionIcon aria-label="Table" title="Table">
            <Table />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          {Object.entries(isInTable ? tableCommands : insertTable).map(([label, command]) => (
            <Menu.Item key={label} onClick={() => run(command)}>
              {label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <span className="spring" />
      {children}
    </fieldset>
  );
}

function LinkTool({ editor }: { editor: Editor }) {
  const [href, setHref] = useState<string>();
  const isUsable = !href || isSafeLink(href);
  function apply(event: { preventDefault(): void }): void {
    event.preventDefault();
    if (!isUsable) return;
    const chain = editor.chain().focus().extendMarkRange('link');
    if (!href) chain.unsetLink().run();
    else if (editor.state.selection.empty && !editor.isActive('link'))
      chain.insertContent({ type: 'text', text: href, marks: [{ type: 'link', attrs: { href } }] }).run();
    else chain.setLink({ href }).run();
    setHref(undefined);
  }
  return (
    <Popover opened={href !== undefined} onDismiss={() => setHref(undefined)} trapFocus shadow="md">
      <Popover.Target>
        <ActionIcon
          aria-label="Link"
          title="Link"
          onClick={() => setHref(editor.getAttributes('link').href ?? '')}
        >
          <Link />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown>
        <Group gap="xs" align="flex-start">
          <TextInput
            aria-label="Address"
            placeholder="https://, or empty for no link"
            value={href ?? ''}
            error={!isUsable && 'It must begin with https://, http:// or mailto:'}
            onChange={({ currentTarget }) => setHref(currentTarget.value.trim())}
            onKeyDown={(event) => event.key === 'Enter' && apply(event)}
          />
          <Button onClick={apply}>Apply</Button>
        </Group>
      </Popover.Dropdown>
    </Popover>
  );
}
