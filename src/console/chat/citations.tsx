import { Button, Drawer, Group, Stack } from '@mantine/core';
import { useState } from 'react';
import { Link } from 'wouter';
import type { Citation } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { addressOf, placeOf } from '../knowledge/passages.js';
import { Faint } from '../ui/cells.js';
import { Markdown } from '../ui/markdown.js';

/** A model's text, in which each citation opens its passage. */
export function Cited({ text, citations }: { text: string; citations: readonly Citation[] }) {
  const [shown, setShown] = useState<Citation>();
  const [isOpen, setOpen] = useState(false);
  function open(citation: Citation): void {
    setShown(citation);
    setOpen(true);
  }
  function cite(number: number) {
    const citation = citations.find((each) => each.number === number);
    return (
      citation && (
        <button
          type="button"
          className="citation"
          aria-label={`Source ${number}: ${citation.filename}`}
          onClick={() => open(citation)}
        >
          {number}
        </button>
      )
    );
  }
  return (
    <>
      <Markdown cite={cite}>{text}</Markdown>
      {citations.length > 0 && (
        <Group gap={6}>
          {citations.map((citation) => (
            <Button
              key={citation.number}
              variant="default"
              size="compact-sm"
              fw={450}
              maw="100%"
              leftSection={<span className="citation">{citation.number}</span>}
              onClick={() => open(citation)}
            >
              {[citation.filename, placeOf(citation)].filter(Boolean).join(' · ')}
            </Button>
          ))}
        </Group>
      )}
      <Drawer
        opened={isOpen}
        onClose={() => setOpen(false)}
        position="right"
        size="lg"
        title={shown?.filename}
      >
        {shown && (
          <Stack>
            <Faint>{placeOf(shown)}</Faint>
            <blockquote className="passage">{shown.text}</blockquote>
            <Link href={addressOf(shown)}>
              Open it in the {shown.origin?.type === 'document' ? 'document' : 'file'}
            </Link>
          </Stack>
        )}
      </Drawer>
    </>
  );
}
