import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { PDFDocumentProxy, PDFPageProxy } from 'pdfjs-dist';
import type { Worker } from 'tesseract.js';
import type { Paragraph } from './paragraphs.js';

const dotsPerInch = 200;
const maxPixels = 9_000_000;
const minPixels = 2_000_000;
const minInkPixels = 50;
/** Of 100. A photograph, another alphabet or a page that is upside down gives less. */
const minConfidence = 60;
const minLineConfidence = 35;

interface CanvasFactory {
  create(width: number, height: number): { canvas: HTMLCanvasElement; context: CanvasRenderingContext2D };
  destroy(made: object): void;
}

/** The engine's memory only grows, so it lasts for one document. */
export class Ocr {
  readonly #canvases: CanvasFactory;
  #worker: Worker | undefined;
  /** Pages that were scanned sideways come in runs. */
  #lastTurn = 0;

  constructor(pdf: PDFDocumentProxy) {
    this.#canvases = pdf.canvasFactory as CanvasFactory;
  }

  /** None for a blank page, and undefined for one whose text cannot be made out. */
  async read(page: PDFPageProxy): Promise<Paragraph[] | undefined> {
    for (const turn of new Set([this.#lastTurn, 0, 90, 270, 180])) {
      const image = await this.#render(page, turn);
      if (!image) return [];
      this.#worker ??= await startWorker();
      const { data } = await this.#worker.recognize(
        image,
        { rotateAuto: true },
        { text: true, blocks: true },
      );
      if (data.confidence >= minConfidence && /[\p{L}\p{N}]{3}/u.test(data.text)) {
        this.#lastTurn = turn;
        return (data.blocks ?? [])
          .flatMap(({ paragraphs }) => paragraphs)
          .map(({ lines }) => lines.filter(({ confidence }) => confidence >= minLineConfidence))
          .map((lines) => ({ lines: lines.map(({ text }) => text.trim()), size: 0 }));
      }
      // A picture has no text at any angle.
      if (data.text.trim().length < 20) break;
    }
    return undefined;
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }

  async #render(page: PDFPageProxy, turn: number): Promise<Buffer | undefined> {
    const { width, height } = page.getViewport({ scale: 1 });
    const pixels = Math.min(Math.max(width * height * (dotsPerInch / 72) ** 2, minPixels), maxPixels);
    const viewport = page.getViewport({
      scale: Math.sqrt(pixels / (width * height)),
      rotation: page.rotate + turn,
    });
    const made = this.#canvases.create(Math.ceil(viewport.width), Math.ceil(viewport.height));
    try {
      await page.render({ canvas: made.canvas, viewport }).promise;
      return toGreymap(made.context.getImageData(0, 0, made.canvas.width, made.canvas.height));
    } finally {
      this.#canvases.destroy(made);
    }
  }
}

/** As a PGM file, which takes no time to write. Undefined if it is blank. */
function toGreymap({ data, width, height }: ImageData): Buffer | undefined {
  const greys = Buffer.alloc(width * height);
  let inkPixels = 0;
  for (let index = 0; index < greys.length; index++) {
    const at = index * 4;
    const grey = ((data[at] ?? 0) * 77 + (data[at + 1] ?? 0) * 150 + (data[at + 2] ?? 0) * 29) >> 8;
    greys[index] = grey;
    if (grey < 200) inkPixels++;
  }
  return inkPixels < minInkPixels
    ? undefined
    : Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), greys]);
}

async function startWorker(): Promise<Worker> {
  const { createWorker, OEM, PSM } = (await import('tesseract.js')).default;
  const data = dirname(createRequire(import.meta.url).resolve('@tesseract.js-data/eng'));
  // A failure to start goes only to the handler, and without one it is thrown where nothing can catch it.
  const worker = await new Promise<Worker>((resolve, reject) => {
    const errorHandler = (cause: unknown) => reject(new Error('OCR could not start.', { cause }));
    const options = { langPath: join(data, '4.0.0_best_int'), cacheMethod: 'none', errorHandler };
    createWorker('eng', OEM.LSTM_ONLY, options).then(resolve, errorHandler);
  });
  await worker.setParameters({
    tessedit_pageseg_mode: PSM.AUTO,
    user_defined_dpi: String(dotsPerInch),
    debug_file: '/dev/null',
  });
  return worker;
}
