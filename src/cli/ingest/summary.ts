import { toJson } from '@bufbuild/protobuf';
import { FileSchema, FileStatus } from '../../../gen/mandate/knowledge/v1/file_pb.js';
import { print, printable } from '../output.js';
import type { Result } from './sending.js';

export function failureOf({ problem, file }: Result): string | undefined {
  return problem ?? (file?.status === FileStatus.FAILED ? file.failureMessage : undefined);
}

export function countFiles(count: number): string {
  return `${count.toLocaleString('en-US')} file${count === 1 ? '' : 's'}`;
}

/** Prints what went wrong, by cause, and the counts. As JSON, a line for each file. */
export async function printSummary(results: readonly Result[], json: boolean): Promise<void> {
  const outcomeOf = (result: Result) => (failureOf(result) === undefined ? result.change : 'failed');
  if (json) {
    for (const result of results) {
      const file = result.file && toJson(FileSchema, result.file, { alwaysEmitImplicit: true });
      const { label: path } = result.localFile;
      await print(JSON.stringify({ path, outcome: outcomeOf(result), cause: failureOf(result), file }));
    }
    return;
  }
  await printByCause('Warning', results, ({ file }) => file?.warnings ?? []);
  await printByCause('Failed', results, (result) => [failureOf(result) ?? []].flat());
  const counts = ['added', 'updated', 'unchanged', 'failed'].flatMap((outcome) => {
    const { length } = results.filter((result) => outcomeOf(result) === outcome);
    return length > 0 ? [`${length.toLocaleString('en-US')} ${outcome}`] : [];
  });
  await print(`${countFiles(results.length)}: ${counts.join(', ')}.`);
}

async function printByCause(
  heading: string,
  results: readonly Result[],
  causesOf: (result: Result) => readonly string[],
): Promise<void> {
  const labels = new Map<string, string[]>();
  for (const result of results)
    for (const cause of causesOf(result)) {
      if (!labels.has(cause)) labels.set(cause, []);
      labels.get(cause)?.push(`  ${printable(result.localFile.label)}`);
    }
  for (const [cause, lines] of labels) await print(`${heading}: ${printable(cause)}\n${lines.join('\n')}\n`);
}
