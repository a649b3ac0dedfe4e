import type { JsonValue } from '@bufbuild/protobuf';
import { z } from 'zod';
import { ApiError, formatCount } from '../../platform/errors.js';
import { definePlugin, defineTool, maxResultLength } from './built-in.js';

const run = defineTool(
  'run_javascript',
  'Runs JavaScript, and gives its result and what console.log wrote. The result is the value of the last ' +
    'expression, or what the code returns. It can use await. There is only the language itself: no imports, network, ' +
    'files, timers or Intl. Nothing is kept from one call to the next.',
  {
    code: z.string().min(1).describe('Such as: input.prices.reduce((sum, price) => sum + price, 0)'),
    input: z.unknown().optional().describe('Any JSON. The code has it as the variable `input`'),
  },
  async ({ code, input }, { runScript }) => {
    // Arguments have come as JSON.
    const { value, log } = await runScript({ code, input: input as JsonValue | undefined });
    const { length } = JSON.stringify(value);
    if (length > maxResultLength)
      throw new ApiError(
        'TOOL_TOO_COSTLY',
        `The result has ${formatCount(length)} characters as JSON; the limit is ${formatCount(maxResultLength)}. Make the code give less.`,
      );
    return { result: value, log: log.length > maxResultLength ? `${log.slice(0, maxResultLength)}…` : log };
  },
);

export const code = definePlugin(
  {
    pid: 'mandate.code',
    name: 'Code',
    description: 'Runs JavaScript, to calculate and to work on data.',
    systemPrompt: 'Run code for arithmetic, dates, counting and sorting, rather than work them out yourself.',
    tags: ['code'],
  },
  [run],
);
