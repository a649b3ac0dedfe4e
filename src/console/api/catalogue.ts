import type { DescMessage, DescMethodUnary, MessageInitShape, MessageShape } from '@bufbuild/protobuf';
import { useAll } from './paging.js';
import { useSession } from './session.js';

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly detail?: string;
}

/** Things of one kind, to choose from and to name by their ids. */
export interface Catalogue {
  /** With `isClosed`, the caller cannot list them. */
  useChoices(): { readonly choices: readonly Choice[] | undefined; readonly isClosed: boolean };
}

const freshMs = 15_000;

export function catalogue<In extends DescMessage, Out extends DescMessage>(
  method: DescMethodUnary<In, Out>,
  input: MessageInitShape<In>,
  pick: (reply: MessageShape<Out>) => readonly Choice[],
): Catalogue {
  return {
    useChoices() {
      const enabled = useSession().may(method);
      const { data, error } = useAll(method, input, pick, { enabled, staleTime: freshMs });
      const distinct = data && [...new Map(data.map((choice) => [choice.value, choice])).values()];
      return { choices: distinct, isClosed: !enabled || (!data && Boolean(error)) };
    },
  };
}

export const byName = (things: readonly { id: string; name: string }[]): Choice[] =>
  things.map(({ id, name }) => ({ value: id, label: name }));
