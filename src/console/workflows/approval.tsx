import { Decision } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import { RunService, type StepApproval } from '../../../gen/mandate/workflows/v1/run_pb.js';
import { apps, users } from '../api/catalogues.js';
import { confirm, perform } from '../forms/actions.js';
import { Name, Time } from '../ui/cells.js';
import { Card } from '../ui/page.js';
import { Json, Verbatim } from '../ui/verbatim.js';

const method = RunService.method.decideStepApproval;

/** It shows all that the person agrees to. */
export function StepApprovalCard({ approval }: { approval: StepApproval }) {
  const { id, runName, stepKey, prompt, tool, argumentsJson, appId, resourceId, userId, expireTime } =
    approval;
  return (
    <Card
      title={tool ? `The step “${stepKey}” wants to use ${tool}` : `The step “${stepKey}” waits for approval`}
      about={
        <>
          In {runName}, for <Name of={users} id={userId} />, by the app <Name of={apps} id={appId} />
          {resourceId && `, about ${resourceId}`}. The request expires <Time at={expireTime} />.
        </>
      }
      actions={[
        perform({ label: 'Approve', color: 'green', method, request: { id, decision: Decision.APPROVE } }),
        confirm({
          label: 'Deny',
          title: `Deny ${tool || stepKey}?`,
          about: tool
            ? 'The app is told, and goes on without it.'
            : 'The step fails, and is not tried again.',
          method,
          request: { id, decision: Decision.DENY },
        }),
      ]}
    >
      <Verbatim>{prompt}</Verbatim>
      {tool && <Json of={argumentsJson} />}
    </Card>
  );
}
