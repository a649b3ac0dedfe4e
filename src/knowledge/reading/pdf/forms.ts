import type { PDFPageProxy } from 'pdfjs-dist';
import { toOneLine } from '../cleaning.js';
import type { Run } from './lines.js';

interface Annotation {
  readonly subtype?: string;
  readonly rect?: readonly number[];
  readonly fieldType?: string;
  readonly fieldName?: string;
  readonly alternativeText?: string;
  readonly fieldValue?: string | readonly string[] | null;
  readonly options?: readonly { exportValue: string; displayValue: string }[];
  readonly radioButton?: boolean;
  readonly buttonValue?: string;
  readonly password?: boolean;
  readonly hidden?: boolean;
  readonly contentsObj?: { readonly str: string };
}

/**
 * What was filled in or typed on the page, which is not in its text. A value joins the row of the label to its
 * left. The others are returned as lines, with their fields' names.
 */
export async function fillIn(page: PDFPageProxy, rows: Run[][]): Promise<string[]> {
  const annotations: Annotation[] = await page.getAnnotations().catch(() => []);
  const lines = new Set<string>();
  for (const annotation of annotations) {
    const text = toOneLine(shownValueOf(annotation));
    if (!text || (annotation.fieldType !== 'Btn' && place(text, annotation, rows))) continue;
    const name =
      annotation.alternativeText ||
      annotation.fieldName
        ?.split('.')
        .at(-1)
        ?.replace(/\[\d+\]$/, '');
    lines.add(name ? `${toOneLine(name)}: ${text}` : text);
  }
  return [...lines];
}

function shownValueOf(annotation: Annotation): string {
  const { subtype, fieldValue, options, radioButton, buttonValue } = annotation;
  if (subtype === 'FreeText') return annotation.contentsObj?.str ?? '';
  if (subtype !== 'Widget' || annotation.password || annotation.hidden) return '';
  if (annotation.fieldType === 'Btn' && (fieldValue === 'Off' || (radioButton && fieldValue !== buttonValue)))
    return '';
  return [fieldValue ?? []]
    .flat()
    .map((value) => options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value)
    .join(', ');
}

function place(text: string, { rect = [] }: Annotation, rows: Run[][]): boolean {
  const [left = 0, bottom = 0, right = 0, top = 0] = rect;
  const isLabel = (run: Run) =>
    !run.direction &&
    -run.baseline > bottom - 2 &&
    -run.baseline < top &&
    run.left < left &&
    left - run.right < run.size * 10;
  const labels = rows.flatMap((row) => row.filter(isLabel).map((run) => ({ row, run })));
  const nearest = labels.sort((one, other) => other.run.left - one.run.left)[0];
  nearest?.row.splice(nearest.row.indexOf(nearest.run) + 1, 0, {
    ...nearest.run,
    text: ` ${text} `,
    left,
    right,
  });
  return nearest !== undefined;
}
