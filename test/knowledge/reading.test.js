import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { FileStatus } from 'mandate/gen/mandate/knowledge/v1/file_pb';
import { describe, expect, test } from 'vitest';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createLibrary, dataPath, describeWithData } from '../support/knowledge.js';
import {
  compoundFile,
  docx,
  line,
  paragraph,
  pdf,
  pptx,
  run,
  scan,
  xlsx,
  zip,
} from '../support/sample-files.js';

const library = forSuite(() => createLibrary(sharedNode));

async function read(filename, content) {
  const file = await library.add(filename, content);
  expect(file.failureMessage).toBe('');
  return { ...file, text: await library.textOf(file) };
}

const textOf = async (...given) => (await read(...given)).text;

describeWithData('real files', { concurrent: true }, () => {
  const path = dataPath('documents', 'manifest.json');
  const manifest = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
  const contentOf = (name) => readFileSync(dataPath('documents', name));
  const plain = (text) =>
    text
      .normalize('NFKC')
      .replace(/[\ufeff\u200e\u200f]/g, '')
      .replace(/\s+/g, ' ');

  test.for(manifest)('$file', async (entry) => {
    if (entry.expect === 'password') {
      const file = await library.add(entry.file, contentOf(entry.file));
      expect(file).toMatchObject({
        status: FileStatus.FAILED,
        failureMessage: expect.stringContaining('password'),
      });
      return;
    }
    const text = plain(await textOf(entry.file, contentOf(entry.file)));
    for (const phrase of [...entry.must_contain, ...(entry.may_contain ?? [])])
      expect(text).toContain(plain(phrase));
    for (const phrase of entry.must_not_contain ?? []) expect(text).not.toContain(plain(phrase));
  });

  test('Arabic ligatures keep their letters in order', async () => {
    const text = await textOf('arabic.pdf', contentOf('pdf-arabic-rtl.pdf'));
    expect(text).toContain('تحسين الإنتاجية وحل المشكلات من خلال البرمجة');
  });
});

describe.concurrent('text', () => {
  const french = 'Le cœur a ses raisons.\nÇa coûte 5 € à Noël.';
  const encoded = (encoding, options) => iconv.encode(french, encoding, options);

  test.for([
    ['a BOM', `\ufeff${french}`],
    ['CRLF', french.replace('\n', '\r\n')],
    ['CR', french.replace('\n', '\r')],
    ['Windows-1252', encoded('windows-1252')],
    ['UTF-16 and a BOM', encoded('utf-16be', { addBOM: true })],
    ['UTF-16LE alone', encoded('utf-16le')],
    ['UTF-16BE alone', encoded('utf-16be')],
    ['decomposed accents', french.normalize('NFD')],
    ['NUL bytes', `${french.replace('ses ', 'ses\0')}${'\0'.repeat(500)}`],
    [
      'a line in another encoding',
      Buffer.concat([Buffer.from(french.slice(0, -3)), Buffer.from('ël.', 'latin1')]),
    ],
  ])('with %s reads as the clean file does', async ([, content]) => {
    expect(await textOf('NOTE.TXT', content)).toBe(french);
  });

  test.for([
    ['windows-1250', 'Łukasz i Małgorzata mieszkają w Gdańsku.'],
    ['cp850', 'Name;Stadt\nMüller;Köln\nGrößer;Düsseldorf'],
    ['windows-1251', 'Иван живёт в Москве.'],
    ['shift_jis', '東京都の天気予報です'],
    ['gbk', '张三住在北京，李四住在上海。'],
    ['euc-kr', '김철수는 서울에 산다.'],
    ['utf-16le', '北京今天的天气很好，我们去公园。'],
  ])('a short one in %s is recognized', async ([encoding, text]) => {
    expect(await textOf('note.txt', iconv.encode(text, encoding))).toBe(text);
  });

  test.for(['BMW sales rose.', 'MZ is Mozambique.', 'A PDF starts with %PDF-1.7.'])(
    '%s is text',
    async (text) => {
      expect(await read('note', text)).toMatchObject({ type: 'text', text });
    },
  );

  test('an article of a plain text begins a chunk', async () => {
    const text = 'CHAPTER I\n\nArticle 1\nScope, as in\nArticle 2\nbelow.\n\n\nArticle 2\n\nWombats.';
    const file = await read('law.txt', text);
    expect(file).toMatchObject({ text, chunkCount: 2 });
    expect(await library.search('wombats')).toMatchObject([{ heading: 'CHAPTER I > Article 2' }]);
  });

  test('Markdown stays as it is written', async () => {
    const text = '# One\nText\n\n\n```\n# code\n```\n| a | b |\n|---|---|\n| 1 | 2 |\n\nTwo\n---\n  - item';
    expect(await read('notes.MD', text)).toMatchObject({ type: 'markdown', text, chunkCount: 2 });
  });

  test.for([
    ['commas', 'name,note\nAnn,"a, b"\nBo,"two\r\nlines"\n'],
    ['semicolons', 'name;note\r\nAnn;a, b\r\nBo;two lines\r\n;\r\n'],
    ['tabs', 'name\tnote\nAnn\ta, b\nBo\ttwo lines\t\t\n'],
    ['a sep= line', 'sep=#\nname#note\nAnn#a, b\nBo#two lines'],
    ['padding', 'name, note\nAnn, "a, b"\nBo, two lines'],
  ])('a table with %s', async ([, content]) => {
    expect(await textOf('people.CSV', content)).toBe('name | note\nAnn | a, b\nBo | two lines');
  });

  test('a quote that is never closed swallows no rows', async () => {
    expect(await textOf('a.csv', 'a,b\n1,"open\n2,x\n')).toBe('a | b\n1 | "open\n2 | x');
  });

  test('HTML gives what a browser shows', async () => {
    const html = `<!DOCTYPE html><meta charset="koi8-r"><style>p{}</style><script>go("<p>")</script><h1>Меню</h1>
      <p>Fish &amp; <b>ch</b>ips<p hidden>Secret</p><ol start="3"><li>Tea<li>Milk</ol>
      <table><tr><th>Day<th>Dish<tr><td rowspan="2">Monday<td>Soup<tr><td>Pie</table>`;
    expect(await read('export.xls', iconv.encode(html, 'koi8-r'))).toMatchObject({
      type: 'html',
      text: 'Меню\n\nFish & chips\n\n3. Tea\n4. Milk\n\nDay | Dish\nMonday | Soup\nMonday | Pie',
    });
  });

  test('JSON and JSON Lines keep their numbers, and invalid JSON is text', async () => {
    const records = [
      '{"id": 12345678901234567890, "to": {"city": "K\\u00f6ln\\u0000"}}',
      '{"tags": ["a", "\\ud800"]}',
    ];
    const text = 'id: 12345678901234567890\nto.city: Köln\n\ntags: a, \ufffd';
    expect(await read('a.json', `[${records}]`)).toMatchObject({ type: 'json', text });
    expect(await read('a.jsonl', records.join('\n'))).toMatchObject({ type: 'json', text });
    expect(await read('b.json', '{"a": 1,')).toMatchObject({ type: 'text', text: '{"a": 1,' });
  });
});

describe.concurrent('Office files', () => {
  test('DOCX numbers its lists, and accepts its changes', async () => {
    const item = (text, level) =>
      paragraph(text, `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="1"/></w:numPr>`);
    const level = (index, format, text) =>
      `<w:lvl w:ilvl="${index}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
    const numbering = `<w:numbering><w:abstractNum w:abstractNumId="0">${level(0, 'upperRoman', 'Article %1')}${level(1, 'lowerLetter', '(%2)')}</w:abstractNum>
      <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>`;
    const changed = `<w:p>${run('Pay ')}<w:del><w:r><w:delText>ten</w:delText></w:r></w:del><w:moveFrom>${run('soon')}</w:moveFrom><w:ins>${run('five')}</w:ins></w:p>`;
    const body =
      item('Scope', 0) + item('goods', 1) + item('work', 1) + item('Price', 0) + item('net', 1) + changed;
    expect((await textOf('a.docx', docx(body, { numbering }))).split('\n\n')).toEqual([
      'Article I Scope',
      '(a) goods',
      '(b) work',
      'Article II Price',
      '(a) net',
      'Pay five',
    ]);
  });

  test('DOCX has its margins, its notes and each text box once, under any name', async () => {
    const box = `<w:txbxContent>${paragraph('In a box')}</w:txbxContent>`;
    const drawing = `<mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent>`;
    const body = `${paragraph('Zweck', '<w:pStyle w:val="berschrift1"/>')}<w:p>${run('Body')}<w:r>${drawing}<w:endnoteReference w:id="2"/></w:r></w:p>`;
    const file = await read(
      'mislabelled.pdf',
      docx(body, {
        styles: '<w:styles><w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style></w:styles>',
        endnotes: `<w:endnotes><w:endnote w:id="2">${paragraph('A note')}</w:endnote></w:endnotes>`,
        header: `<w:hdr>${paragraph('Letterhead')}</w:hdr>`,
        footer: `<w:ftr>${paragraph('Page 1 of 2')}${paragraph('Confidential')}</w:ftr>`,
      }),
    );
    expect(file).toMatchObject({
      type: 'docx',
      text: 'Letterhead\n\nZweck\n\nBody\n\nIn a box\n\nA note\n\nConfidential',
    });
    expect(await library.search('note', { fileIds: [file.id] })).toContainEqual(
      expect.objectContaining({ heading: 'Zweck' }),
    );
  });

  test('XLSX shows values in their formats, and closes up a sparse sheet', async () => {
    const values = [0.30000000000000004, 0, 0.256, 1234.5].map(
      (value, style) => `<c s="${style}"><v>${value}</v></c>`,
    );
    const far =
      '<row r="1"><c r="A1" t="s"><v>0</v></c><c r="XFD1" t="inlineStr"><is><t>Paid</t></is></c></row>';
    const sheets = {
      Values: `<row>${values.join('')}</row>`,
      Empty: '',
      Far: `${far}<row r="1048576"><c r="XFD1048576" t="b"><v>1</v></c></row>`,
    };
    const options = {
      formats: [0, 14, 10, '#,##0.00 [$€-407]'],
      strings: ['Name'],
      properties: 'date1904="1"',
    };
    expect(await textOf('a.xlsx', xlsx(sheets, options))).toBe(
      'Values\n\n0.3 | 1904-01-01 | 25.60% | 1.234,50 €\n\nFar\n\nName | Paid\n | TRUE',
    );
  });

  test('PPTX goes in the order of its slides, each a chunk', async () => {
    const slides = [
      { title: 'Welcome' },
      { title: 'Plan', body: 'Grow', notes: 'Smile' },
      { body: 'Questions' },
    ];
    const file = await read('a.pptx', pptx(slides));
    expect(file).toMatchObject({
      text: 'Welcome\n\nPlan\n\nGrow\n\nSmile\n\nQuestions',
      pageCount: 3,
      chunkCount: 3,
    });
    const [hit] = await library.search('questions', { fileIds: [file.id] });
    expect(hit).toMatchObject({ page: 3, heading: '' });
  });
});

describe.concurrent('PDF', () => {
  test('columns that are drawn line by line are read one after the other', async () => {
    const left = [
      'The first column tells of a long',
      'journey over the northern moun-',
      'tains, which took the whole of',
      'the summer and the autumn.',
    ];
    const right = [
      'The second column is all about',
      'the price of bread in the city and',
      'how it rose from week to week',
      'until the harvest was brought in.',
    ];
    const rows = left.map(
      (text, index) => line(text, 50, 700 - index * 13) + line(right[index], 320, 700 - index * 13),
    );
    expect(await textOf('a.pdf', pdf([rows.join('')]))).toBe(
      `${left.join(' ').replace('- ', '')}\n\n${right.join(' ')}`,
    );
  });

  test('a chunk has its page, and the larger text above it as its heading', async () => {
    const page = (title, text) => line(title, 50, 700, 18) + line(text, 50, 670);
    const file = await read(
      'a.pdf',
      pdf([page('Birds', 'Swifts sleep in flight.'), page('Fish', 'Eels cross the ocean.')]),
    );
    const [hit] = await library.search('eels', { fileIds: [file.id] });
    expect(hit).toMatchObject({ page: 2, heading: 'Fish', text: 'Fish\n\nEels cross the ocean.' });
  });

  test("a form's values stand by their labels", async () => {
    const fields = [
      '/FT /Tx /T (f1) /V (Alice) /Rect [100 695 200 712]',
      '/FT /Tx /T (f2) /TU (Remarks) /V (None at all) /Rect [50 300 200 320]',
    ];
    expect(await textOf('a.pdf', pdf([line('Name:', 50, 700)], { fields }))).toBe(
      'Name: Alice\n\nRemarks: None at all',
    );
  });

  test('one that forbids copying is read', async () => {
    expect(await textOf('a.pdf', pdf([line('For your eyes', 50, 700)], { password: '' }))).toBe(
      'For your eyes',
    );
  });

  test('OCR reads a stamped scan and a junk text layer, among other pages', async () => {
    const stamped =
      (await scan(['The invoice was paid in March', 'by the northern branch office'])) + line('Copy', 50, 30);
    const pages = [
      line('A typed page', 50, 700),
      stamped,
      '',
      line('Words that only the eye can read', 50, 700, 20, 'Junk'),
    ];
    const file = await read('a.pdf', pdf(pages));
    expect(file).toMatchObject({ pageCount: 4, warnings: [] });
    expect(file.text).toMatch(
      /^A typed page\s+The invoice was paid in March.*Words that only the eye can read$/s,
    );
  });

  test('a page that OCR cannot make out is a warning', async () => {
    const file = await read('a.pdf', pdf([line('A typed page', 50, 700), '100 100 300 300 re f']));
    expect(file).toMatchObject({ text: 'A typed page', warnings: [expect.stringMatching(/OCR.*: 2\.$/)] });
  });
});

describe.concurrent('a file fails, and says why', () => {
  const noise = () => createHash('shake256', { outputLength: 4000 }).update('noise').digest();
  const firstHalf = (bytes) => bytes.subarray(0, bytes.length / 2);
  const repeating = () =>
    xlsx({ Sheet: '<row><c t="s"><v>0</v></c></row>'.repeat(700) }, { strings: ['x'.repeat(30_000)] });

  test.for([
    ['locked.pdf', /password/, () => pdf([line('Secret', 50, 700)], { password: 'open' })],
    ['locked.xlsx', /password/, () => compoundFile('EncryptedPackage')],
    ['cut.pdf', /damaged/, () => firstHalf(pdf([line('Text', 50, 700)]))],
    ['cut.docx', /damaged/, () => firstHalf(docx(paragraph('Text')))],
    ['broken.docx', /damaged/, () => docx('<w:p>')],
    ['blank.pdf', /no text/, () => pdf([''])],
    ['blank.docx', /no text/, () => docx(paragraph(' '))],
    ['blank.txt', /no text/, () => ' \r\n\0\0'],
    ['blank.csv', /no text/, () => ',,\n,,\n'],
    ['app.html', /no text/, () => '<title>App</title><script>start()</script>'],
    ['noise.txt', /binary data/, noise],
    ['picture.txt', /image \(GIF\)/, () => Buffer.from('GIF89a\x01\0\x01\0\0\0\0;')],
    ['old.docx', /legacy Word/, () => compoundFile('WordDocument')],
    ['old.xls', /legacy Excel/, () => compoundFile('Workbook')],
    ['files.docx', /archive \(ZIP\)/, () => zip({ 'a.txt': 'Text' })],
    ['log.gz', /archive \(GZ\)/, () => gzipSync('Text')],
    ['program', /executable/, () => Buffer.concat([Buffer.from('\x7fELF'), Buffer.alloc(60)])],
    ['letter.doc', /RTF/, () => '{\\rtf1\\ansi Text}'],
    ['letter.odt', /OpenDocument/, () => zip({ mimetype: 'application/vnd.oasis.opendocument.text' })],
    [
      'bomb.docx',
      /256 MiB/,
      () => docx(paragraph('Text'), { image: Buffer.alloc(257 * 2 ** 20) }, { statedSize: 9 }),
    ],
    ['repeating.xlsx', /20,000,000 characters/, repeating],
  ])('%s: %s', async ([filename, message, make]) => {
    expect(await library.add(filename, make())).toMatchObject({
      status: FileStatus.FAILED,
      failureMessage: expect.stringMatching(message),
      chunkCount: 0,
    });
  });
});

describe.concurrent('chunks', () => {
  /** The word must be in every chunk. */
  async function chunksOf(filename, content, word) {
    const file = await read(filename, content);
    const hits = await library.search(word, { fileIds: [file.id] });
    expect(hits).toHaveLength(file.chunkCount);
    return hits;
  }
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

  test('begin at headings, which stay with what follows', async () => {
    const hits = await chunksOf('a.md', '# Law\n\n## One ##\n\nA fine.\n\n## Two\n\nNo fine.', 'fine');
    expect(Object.fromEntries(hits.map(({ heading, text }) => [heading, text]))).toEqual({
      'Law > One': '# Law\n\n## One ##\n\nA fine.',
      'Law > Two': '## Two\n\nNo fine.',
    });
  });

  test.for([
    [
      'paragraphs',
      times(14, (index) => `Part ${index}. ${'The river runs on. '.repeat(15)}End.`).join('\n\n'),
      'river',
      /End\.$/,
    ],
    [
      'sentences',
      times(90, (index) => `The river of Dr. Lee rose by ${index} feet.`).join(' '),
      'river',
      /feet\.$/,
    ],
    ['Japanese sentences', '東京都の天気予報です。'.repeat(380), '天気', /です。$/],
    ['words', 'river '.repeat(700), 'river', /^river.*river$/],
  ])('end with %s, and are about even', async ([, content, word, ending]) => {
    const texts = (await chunksOf('a.txt', content, word)).map(({ text }) => text);
    const lengths = texts.map(({ length }) => length);
    for (const text of texts) expect(text).toMatch(ending);
    expect(Math.max(...lengths)).toBeLessThanOrEqual(Math.min(2000, Math.min(...lengths) * 1.5));
  });

  test('never halve a character', async () => {
    const text = `a${'😀'.repeat(2500)}`;
    expect(await read('a.txt', text)).toMatchObject({ text, chunkCount: 3 });
  });

  test("repeat a table's header, and not the title above it", async () => {
    const rows = times(200, (index) => `P-${index};bolt;${index},50`);
    const hits = await chunksOf('a.csv', `Price list, 2024;;\n\npart;kind;price\n${rows.join('\n')}`, 'bolt');
    expect(hits.length).toBeGreaterThan(1);
    for (const { text } of hits)
      expect(text).toMatch(/^(Price list, 2024\n\n)?part \| kind \| price(\nP-\d+ \| bolt \| \d+,50)+$/);
    expect(hits.filter(({ text }) => text.startsWith('Price'))).toHaveLength(1);
  });
});
