import { useQuery } from '@connectrpc/connect-query';
import { ConsentService, ConsentStatus } from '../../../gen/mandate/access/v1/consent_pb.js';
import { ConversationService } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { UserService } from '../../../gen/mandate/identity/v1/user_pb.js';
import { RunService } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { useSession } from '../api/session.js';

/** Following their channels too would take the connections that a browser has left. */
const pollMs = 10_000;

/** What waits for the person to decide. */
export function useWaiting() {
  const { userId, may } = useSession();
  const polled = (method: Parameters<typeof may>[0]) => ({ enabled: may(method), refetchInterval: pollMs });
  const [{ listStepApprovals }, { listApprovals }, { listConsents }] = [
    RunService.method,
    ConversationService.method,
    ConsentService.method,
  ];
  const steps = useQuery(listStepApprovals, {}, polled(listStepApprovals));
  const chats = useQuery(listApprovals, {}, polled(listApprovals));
  const consents = useQuery(listConsents, { userId, status: ConsentStatus.REQUESTED }, polled(listConsents));
  const invitations = useQuery(UserService.method.listInvitations, {});
  const found = {
    steps: steps.data?.approvals ?? [],
    chats: chats.data?.approvals ?? [],
    consents: consents.data?.consents ?? [],
    invitations: invitations.data?.invitations ?? [],
  };
  return {
    ...found,
    count: Object.values(found).flat().length,
    error: steps.error ?? chats.error ?? consents.error,
  };
}
