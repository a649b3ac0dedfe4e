import { useQuery } from '@connectrpc/connect-query';
import { ConversationService, Decision } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { call, refresh } from '../api/calls.js';
import type { Action } from '../ui/actions.js';
import { Time } from '../ui/cells.js';
import { Card } from '../ui/page.js';
import { Json } from '../ui/verbatim.js';

const { listApprovals, decideApproval } = ConversationService.method;

/** The calls of tools that a conversation waits for. */
export function ToolApprovals({
  conversationId,
  onDecided,
}: {
  conversationId: string;
  onDecided(id: string): Promise<void>;
}) {
  const { data, isFetchedAfterMount } = useQuery(listApprovals, { pageSize: 1000 });
  const approvals = isFetchedAfterMount ? (data?.approvals ?? []) : [];
  return approvals
    .filter((approval) => approval.conversationId === conversationId)
    .map(({ id, tool, pid, argumentsJson, decision, expireTime }) => {
      const decide = (label: string, color: string, word: Decision): Action => ({
        label,
        color,
        async run() {
          await call(decideApproval, { id, decision: word }).finally(() => refresh(listApprovals));
          await onDecided(id);
        },
      });
      const actions = decision
        ? [{ label: 'Continue', run: () => onDecided(id) }]
        : [decide('Approve', 'green', Decision.APPROVE), decide('Deny', 'red', Decision.DENY)];
      return (
        <Card
          key={id}
          title={`The app wants to use ${tool}`}
          about={
            <>
              Of {pid}, with exactly this. The request expires <Time at={expireTime} />.
            </>
          }
          actions={actions}
        >
          <Json of={argumentsJson} />
        </Card>
      );
    });
}
