import { Alert, Loader } from '@mantine/core';
import { ChatStatus, type ChatUsage } from '../../../gen/mandate/agents/v1/chat_pb.js';
import { Faint } from '../ui/cells.js';
import { counted, formatDollars, inWords } from '../ui/format.js';
import { Failure } from '../ui/states.js';
import { Json } from '../ui/verbatim.js';
import { Cited } from './citations.js';
import type { Step, Turn } from './turns.js';

const flaws: Partial<Record<ChatStatus, string>> = {
  [ChatStatus.REFUSED]: "The answer has not passed the app's own check.",
  [ChatStatus.FAILED]: 'A model has failed.',
};

const nameOf = (step: Step | undefined) =>
  typeof step === 'object' ? `Tool: ${step.tool}` : inWords(step ?? 'starting');

export function Answer({
  turn,
  isRunning,
  onRetry,
}: {
  turn: Turn;
  isRunning: boolean;
  onRetry?: () => void;
}) {
  const { answer, citations, steps, done, error, isStopped, request } = turn;
  if (!request && !answer) return null;
  const warnings = [
    done && flaws[done.status],
    ...(done?.warnings.map(({ message }) => message) ?? []),
  ].filter(Boolean);
  return (
    <div className="answer">
      {(isRunning || steps.length > 0) && (
        <details className="steps">
          <summary>
            {isRunning && <Loader size={12} />}{' '}
            {isRunning ? `${nameOf(steps.at(-1))}…` : counted(steps.length, 'step')}
          </summary>
          <ol>
            {steps.map((step, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: steps are only ever added at the end.
              <li key={index}>
                {nameOf(step)} {typeof step === 'object' && step.failed && '(failed)'}
                {typeof step === 'object' && <Json of={step.argumentsJson} />}
                {typeof step === 'object' && step.result && (
                  <details>
                    <summary>Result</summary>
                    <Json of={step.result} />
                  </details>
                )}
              </li>
            ))}
          </ol>
        </details>
      )}
      <Cited
        text={answer}
        citations={isRunning ? citations.filter(({ number }) => answer.includes(`[${number}]`)) : citations}
      />
      {warnings.length > 0 && <Alert color="orange">{warnings.join(' ')}</Alert>}
      {Boolean(error) && <Failure error={error} refetch={onRetry} />}
      {isStopped && <Faint>Stopped.</Faint>}
      {done?.usage && <Cost usage={done.usage} />}
    </div>
  );
}

function Cost({ usage: { costUsd, inputTokens, outputTokens, modelCalls } }: { usage: ChatUsage }) {
  return (
    <small className="faint">
      {formatDollars(costUsd)} · {counted(inputTokens + outputTokens, 'token')} ·{' '}
      {counted(modelCalls, 'model call')}
    </small>
  );
}
