import { createHash } from 'node:crypto';
import { crc32, deflateRawSync } from 'node:zlib';

function littleEndian(...fields) {
  return Buffer.concat(
    fields.map(([bytes, value]) => {
      const field = Buffer.alloc(bytes);
      field.writeUIntLE(value, 0, bytes);
      return field;
    }),
  );
}

/** With `statedSize`, the zip says that of every entry, whatever it holds. */
export function zip(entries, { statedSize } = {}) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(entries)) {
    const [name, data] = [Buffer.from(path), Buffer.isBuffer(content) ? content : Buffer.from(content)];
    const packed = deflateRawSync(data, { level: 1 });
    const sizes = littleEndian([4, packed.length], [4, statedSize ?? data.length], [2, name.length], [2, 0]);
    const header = Buffer.concat([littleEndian([2, 20], [2, 0], [2, 8], [4, 0], [4, crc32(data)]), sizes]);
    const body = Buffer.concat([Buffer.from('PK\x03\x04'), header, name, packed]);
    directory.push(
      Buffer.from('PK\x01\x02\x14\0'),
      header,
      Buffer.alloc(10),
      littleEndian([4, offset]),
      name,
    );
    bodies.push(body);
    offset += body.length;
  }
  const list = Buffer.concat(directory);
  const end = littleEndian(
    [4, 0],
    [2, bodies.length],
    [2, bodies.length],
    [4, list.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...bodies, list, Buffer.from('PK\x05\x06'), end]);
}

/** From `[type, target]` pairs, with the ids r0, r1 and so on. */
function relationships(targets) {
  const types = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const list = targets.map(
    ([type, target], index) => `<Relationship Id="r${index}" Type="${types}/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${list.join('')}</Relationships>`;
}

export const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;

export const paragraph = (text, properties = '') => `<w:p><w:pPr>${properties}</w:pPr>${run(text)}</w:p>`;

/** `parts` are by their type of relationship, such as `styles`. */
export function docx(body, parts = {}, options = {}) {
  const types = Object.keys(parts);
  return zip(
    {
      '_rels/.rels': relationships([['officeDocument', 'word/document.xml']]),
      'word/document.xml': `<w:document><w:body>${body}</w:body></w:document>`,
      'word/_rels/document.xml.rels': relationships(types.map((type) => [type, `${type}.xml`])),
      ...Object.fromEntries(types.map((type) => [`word/${type}.xml`, parts[type]])),
    },
    options,
  );
}

/** `sheets` are rows by the sheet's name. A cell's style is an index into `formats`, each an id or a code. */
export function xlsx(sheets, { formats = [0], strings = [], properties = '' } = {}) {
  const names = Object.keys(sheets);
  const idOf = (format, index) => (typeof format === 'number' ? format : 164 + index);
  const codes = formats.map((code, index) =>
    typeof code === 'number' ? '' : `<numFmt numFmtId="${idOf(code, index)}" formatCode="${code}"/>`,
  );
  const styles = formats.map((format, index) => `<xf numFmtId="${idOf(format, index)}"/>`);
  const list = names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`);
  return zip({
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(names.map((_, index) => ['worksheet', `/xl/${index}.xml`])),
    'xl/styles.xml': `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/${index}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** The slides' parts are named against their order, as they are once slides have been moved. */
export function pptx(slides) {
  const shape = (text, type) =>
    text
      ? `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr><p:txBody><a:p><a:r><a:t>${text}</a:t></a:r></a:p></p:txBody></p:sp>`
      : '';
  const tree = (...shapes) => `<p:sld><p:cSld><p:spTree>${shapes.join('')}</p:spTree></p:cSld></p:sld>`;
  const nameOf = (index) => `slide${slides.length - index}.xml`;
  const ids = slides.map((_, index) => `<p:sldId id="${256 + index}" r:id="r${index}"/>`);
  const parts = slides.flatMap(({ title, body, notes }, index) => [
    [`ppt/slides/${nameOf(index)}`, tree(shape(body, 'body'), shape(title, 'title'), shape('7', 'sldNum'))],
    [`ppt/slides/_rels/${nameOf(index)}.rels`, relationships([['notesSlide', `../notes/${nameOf(index)}`]])],
    [`ppt/notes/${nameOf(index)}`, tree(shape(notes, 'body'))],
  ]);
  return zip({
    'ppt/presentation.xml': `<p:presentation><p:sldIdLst>${ids.join('')}</p:sldIdLst></p:presentation>`,
    'ppt/_rels/presentation.xml.rels': relationships(
      slides.map((_, index) => ['slide', `slides/${nameOf(index)}`]),
    ),
    ...Object.fromEntries(parts),
  });
}

/** The start of an OLE container that names this stream. */
export function compoundFile(stream) {
  const signature = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  return Buffer.concat([signature, Buffer.alloc(1016), Buffer.from(stream, 'utf16le'), Buffer.alloc(400)]);
}

/** Draws a line of a PDF's page. The font `Junk` says that its letters are private characters. */
export const line = (text, x, y, size = 11, font = 'Plain') =>
  `BT /${font} ${size} Tf ${x} ${y} Td (${text}) Tj ET\n`;

/** Draws a picture of these lines over the whole page, as a scanner would. */
export async function scan(lines) {
  const { createCanvas, GlobalFonts } = await import('@napi-rs/canvas');
  const { createRequire } = await import('node:module');
  const font = createRequire(import.meta.url).resolve('pdfjs-dist/standard_fonts/LiberationSans-Regular.ttf');
  GlobalFonts.registerFromPath(font, 'Scanned');
  const [width, height] = [612, 792];
  const context = createCanvas(width, height).getContext('2d');
  context.font = '26px Scanned';
  for (const [index, text] of lines.entries()) context.fillText(text, 40, 100 + index * 40);
  const opacities = context.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 3);
  const greys = Buffer.from(opacities.map((opacity) => 255 - opacity)).toString('hex');
  return `q ${width} 0 0 ${height} 0 0 cm BI /W ${width} /H ${height} /CS /G /BPC 8 /F /AHx ID ${greys}> EI Q\n`;
}

const padding = Buffer.from('28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a', 'hex');
const md5 = (...parts) => createHash('md5').update(Buffer.concat(parts)).digest();

function rc4(key, data) {
  const state = Array.from({ length: 256 }, (_, index) => index);
  const swap = (i, j) => {
    [state[i], state[j]] = [state[j], state[i]];
  };
  for (let [i, j] = [0, 0]; i < 256; i++) {
    j = (j + state[i] + key[i % key.length]) % 256;
    swap(i, j);
  }
  let j = 0;
  return data.map((byte, index) => {
    const i = (index + 1) % 256;
    j = (j + state[i]) % 256;
    swap(i, j);
    return byte ^ state[(state[i] + state[j]) % 256];
  });
}

/** PDF's first kind of encryption, with copying forbidden. An empty password opens the file for anyone. */
function lock(password) {
  const [owner, id, permissions] = [Buffer.alloc(32, 1), Buffer.alloc(16, 2), -64];
  const padded = Buffer.concat([Buffer.from(password), padding]).subarray(0, 32);
  const key = md5(padded, owner, littleEndian([4, permissions >>> 0]), id).subarray(0, 5);
  const hex = (bytes) => `<${bytes.toString('hex')}>`;
  return {
    trailer: `/ID [${hex(id)} ${hex(id)}] /Encrypt << /Filter /Standard /V 1 /R 2 /P ${permissions} /O ${hex(owner)} /U ${hex(rc4(key, padding))} >>`,
    seal: (number, text) =>
      rc4(md5(key, littleEndian([3, number], [2, 0])).subarray(0, 10), Buffer.from(text, 'latin1')).toString(
        'latin1',
      ),
  };
}

/** A page is what it draws. `fields` are the first page's. */
export function pdf(pages, { fields = [], password } = {}) {
  const { trailer = '', seal = (_, text) => text } = password === undefined ? {} : lock(password);
  const objects = ['<< /Type /Catalog /Pages 2 0 R >>', ''];
  const add = (object) => `${objects.push(object)} 0 R`;
  const addStream = (text) =>
    add(`<< /Length ${text.length} >>\nstream\n${seal(objects.length + 1, text)}\nendstream`);
  const font = '/Type /Font /Subtype /Type1 /BaseFont /Helvetica';
  const junk = addStream(
    'begincmap 1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfrange <00> <ff> <e000> endbfrange endcmap',
  );
  const resources = `<< /Font << /Plain ${add(`<< ${font} >>`)} /Junk ${add(`<< ${font} /ToUnicode ${junk} >>`)} >> >>`;
  const widgets = fields.map((field) => add(`<< /Type /Annot /Subtype /Widget ${field} >>`));
  const kids = pages.map((content, index) =>
    add(
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources ${resources} /Contents ${addStream(content)} /Annots [${index ? '' : widgets.join(' ')}] >>`,
    ),
  );
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.join(' ')}] >>`;
  let text = '%PDF-1.4\n';
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, 'latin1');
}
