import './documents.css';
import { useDebouncedValue } from '@mantine/hooks';
import { TableKit } from '@tiptap/extension-table';
import { type Editor, EditorContent, useEditor, useEditorState } from '@tiptap/react';
import { StarterKit } from '@tiptap/starter-kit';
import { type ReactNode, useEffect, useMemo } from 'react';
import { counted } from '../ui/format.js';
import { isSafeLink } from './links.js';
import { Pasting } from './pasting.js';
import { Toolbar } from './toolbar.js';

/** The server checks a document against the schema of the first two. */
const extensions = [
  StarterKit.configure({ link: { openOnClick: false, isAllowedUri: isSafeLink } }),
  TableKit,
  Pasting,
];

const unspaced = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}';
/** As the server counts. */
const word = new RegExp(`[${unspaced}]|[\\p{L}\\p{N}][^\\s${unspaced}]*`, 'gu');

interface RichTextProps {
  readonly label: string;
  /** Read once. For another text, mount it anew. */
  readonly json: string;
  /** Without it, the text can only be read. */
  readonly onChange?: (json: string) => void;
  /** Stands at the toolbar's end. */
  readonly status?: ReactNode;
}

export default function RichText({ label, json, onChange, status }: RichTextProps) {
  const isEditable = onChange !== undefined;
  const editor = useEditor({
    extensions,
    content: json ? JSON.parse(json) : undefined,
    editable: isEditable,
    injectCSS: false,
    editorProps: {
      attributes: {
        class: 'prose',
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-readonly': String(!isEditable),
        'aria-label': label,
      },
    },
    // A click alone can add a last empty paragraph, which is no change of the person's.
    onUpdate: ({ editor: changed, transaction }) =>
      transaction.docChanged && onChange?.(JSON.stringify(changed.getJSON())),
  });
  useEffect(() => editor.setEditable(isEditable, false), [editor, isEditable]);
  return (
    <div className="rich-text" data-editable={isEditable || undefined}>
      {isEditable && <Toolbar editor={editor}>{status}</Toolbar>}
      <EditorContent editor={editor} />
      <WordCount editor={editor} />
    </div>
  );
}

function WordCount({ editor }: { editor: Editor }) {
  const typed = useEditorState({ editor, selector: () => editor.state.doc, equalityFn: Object.is });
  const [doc] = useDebouncedValue(typed, 200);
  const count = useMemo(
    () => doc.textBetween(0, doc.content.size, '\n', '\n').match(word)?.length ?? 0,
    [doc],
  );
  return <p className="word-count">{counted(count, 'word')}</p>;
}
