import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import { useHotkeys } from '@mantine/hooks';
import { useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { conclude, type Outcome } from './actions.js';
import { Form, type FormOptions } from './form.js';
import { forgetUnsent } from './unsent.js';

/** A form that stays on its page. Once it is sent, it begins again from the `initial` of that moment. */
export function PageForm<In extends DescMessage, Out extends DescMessage>({
  back,
  ...props
}: FormOptions<In, Out> & Omit<Outcome<Out>, 'result'> & { readonly back?: string }) {
  const [generation, setGeneration] = useState(0);
  const [place] = useLocation();
  const card = useRef<HTMLDivElement>(null);
  useHotkeys([['mod+S', () => card.current?.querySelector('form')?.requestSubmit()]], [], true);

  function beginAgain(): void {
    forgetUnsent(place);
    setGeneration((count) => count + 1);
  }

  async function onDone(reply: MessageShape<Out>): Promise<void> {
    forgetUnsent(place);
    await conclude(props, reply);
    // The queries tell their components of what was refreshed in a task of their own.
    await new Promise((resolve) => setTimeout(resolve));
    beginAgain();
  }

  function leave(to: string): void {
    forgetUnsent(place);
    navigate(to);
  }

  return (
    <div ref={card} className="card">
      <Form
        key={`${place} ${generation}`}
        {...props}
        keptAt={place}
        onDone={onDone}
        onDiscard={beginAgain}
        onCancel={back ? () => leave(back) : undefined}
      />
    </div>
  );
}
