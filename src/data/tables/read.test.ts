import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { unpackAll } from '../archives/unpack';
import { fileOf, fixture, refusal, tar, zip } from '../files.testkit';
import { kindOfFiles, planTable, readTable, tableDataset } from '../planning/plan.testkit';
import { numbersOf } from './profile';

const HEAD = ['weight', 'width', 'soil', 'kind'];
const ROWS = Array.from({ length: 24 }, (_, row) => [
  String(1000.5 + ((row * 37) % 23) * 1.25),
  String(((row * 7) % 5) - 2),
  ['clay', 'cœur de bœuf', 'sand'][row % 3],
  String(row % 4 === 0 ? 2 : 1),
]);
const join = (rows, separator = ',') => `${rows.map((row) => row.join(separator)).join('\n')}\n`;
const CLEAN = join([HEAD, ...ROWS]);
const withCells = (change, separator = ',') => join([HEAD, ...ROWS.map((row) => row.map(change))], separator);
const inColumn = (column, change) => (cell, at) => (at === column ? change(cell) : cell);
const quotedWith = (quote, separator) =>
  join(
    [HEAD, ...ROWS].map((row) => row.map((cell) => quote + cell + quote)),
    separator,
  );
const withCell = (row, column, cell) => join([HEAD, ...ROWS.with(row, ROWS[row].with(column, cell))]);
const ARFF_HEAD =
  "% Fruit\n@RELATION fruit\n@attribute weight REAL\n@attribute 'width' integer\n@attribute soil {clay, 'cœur de bœuf', sand}\n@attribute kind {1,2}\n@DATA\n";

/** A zip of the table, with one byte of its directory set. */
function withZipField(offset, value) {
  const bytes = Buffer.from(zip([fileOf('fruit.csv', CLEAN)]));
  bytes[bytes.indexOf('PK\x01\x02') + offset] = value;
  return bytes;
}
const arffWith = (ending) =>
  ARFF_HEAD + ROWS.map((row) => `${row.with(2, `'${row[2]}'`)}${ending}\n`).join('');

async function load(content, choices = {}) {
  return tableDataset(await readTable(fileOf('fruit.csv', content), choices), choices, 0);
}
const samplesOf = ({ classes, dataCounts, train, test }) => ({ classes, dataCounts, train, test });

describe('a file as people save it reads like the clean one', () => {
  it.each(
    Object.entries({
      'UTF-8 mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'UTF-16 big-endian without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CLEAN.replaceAll('œ', '\x9c'), 'latin1'),
      'CRLF and Ctrl-Z': `${CLEAN.replaceAll('\n', '\r\n')}\x1a`,
      CR: CLEAN.replaceAll('\n', '\r'),
      tabs: CLEAN.replaceAll(',', '\t'),
      'a sep= line': `sep=:\n${CLEAN.replaceAll(',', ':')}`,
      'semicolons and decimal commas': withCells((cell) => cell.replace('.', ','), ';'),
      'German thousands': withCells(
        inColumn(0, (cell) => Number(cell).toLocaleString('de')),
        ';',
      ),
      'French thousands': withCells(
        inColumn(0, (cell) => Number(cell).toLocaleString('fr')),
        ';',
      ),
      dollars: withCells(inColumn(0, (cell) => `"$${Number(cell).toLocaleString('en')}"`)),
      'true minus signs': CLEAN.replaceAll('-', '−'),
      'double quotes after spaces': quotedWith('"', ' , '),
      'single quotes': quotedWith("'", ','),
      'spaces and quotes': quotedWith('"', ' '),
      'aligned columns': join(
        [HEAD, ...ROWS].map((row) => row.map((cell) => cell.padStart(15))),
        '',
      ),
      'a Markdown table': join(
        [HEAD, HEAD.map(() => '---'), ...ROWS].map((row) => ['', ...row, '']),
        '|',
      ),
      'stray spaces': withCells((cell) => ` ${cell}\u00a0`),
      'a title and a footer': `Fruit\nWeighed in May, by hand\n\n${CLEAN}\nSource: the orchard\n`,
      'titles saved by a spreadsheet': `Fruit,,,\nYear:,2020,,\n,,,\n${CLEAN},,,\n`,
      'a title as wide as the table': `Apples, pears, plums, figs\n${CLEAN}`,
      'a title nearly as wide': `Apples, pears, plums\n${CLEAN}`,
      'a row of units': join([HEAD, ['(g)', 'cm', '', ''], ...ROWS]),
      'a row of totals': `${CLEAN}Total,12,,\n`,
      comments: `# fruit\n${CLEAN.replace('\n', '\n# first tree\n')}`,
      "NumPy's header": `# ${CLEAN}`,
      'empty rows': CLEAN.replaceAll('\n', '\n\n'),
      'trailing commas': CLEAN.replaceAll('\n', ',\n'),
      'trailing commas on data only': join([HEAD, ...ROWS.map((row) => [...row, ''])]),
      'no header': join(ROWS),
      'a title and no header': `Fruit\n${join(ROWS)}`,
      "pandas' numbered header": join([[0, 1, 2, 3], ...ROWS]),
      "pandas' index": join([['', ...HEAD], ...ROWS.map((row, at) => [(at * 7) % 101, ...row])]),
      "R's row names": join([HEAD, ...ROWS.map((row, at) => [`"${at + 1}"`, ...row])]),
      'two files joined': `${join([HEAD, ...ROWS.slice(0, 9)])}\ufeff${join([HEAD, ...ROWS.slice(9)])}`,
      'labels written 1.0': withCells(inColumn(3, (cell) => `${cell}.0`)),
      'some labels written 1.0': withCell(1, 3, '1.0'),
      "NumPy's labels": withCells(inColumn(3, (cell) => `${cell}.000000000000000000e+00`)),
      ARFF:
        ARFF_HEAD +
        join(ROWS.map((row) => row.with(2, `'${row[2]}'`))).replace('\n', ' % heavy, too\n% note\n'),
      'sparse ARFF':
        ARFF_HEAD +
        ROWS.map(
          (row) =>
            `{${row.flatMap((cell, at) => (cell === ['', '0', 'clay', '1'][at] ? [] : `${at} "${cell}"`))}}`,
        ).join('\n'),
      KEEL: `@relation fruit\n@attribute kind{1, 2}\n@attribute weight real [1000.0, 1030.0]\n@attribute width integer[-2,2]\n@attribute soil {clay, cœur de bœuf, sand}\n@inputs weight, width, soil\n@outputs kind\n@data\n${join(
        ROWS.map((row) => [row[3], ...row.slice(0, 3)]),
        ', ',
      )}`,
      'ARFF with a comment straight after a value': arffWith('%note'),
      'ARFF with braces in comments': arffWith(' % see {a}, b').replace('{1,2}', '{1,2} % not {3}'),
      'ARFF with weights': arffWith(',{1.0E-4} % light'),
      gzip: gzipSync(CLEAN),
      'a gzip padded with zeros': Buffer.concat([gzipSync(CLEAN), Buffer.alloc(700)]),
      'a tar of a folder': tar([fileOf('fruit/LICENSE', 'Free'), fileOf('fruit/fruit.csv', CLEAN)]),
      'two gzip streams': Buffer.concat([gzipSync(CLEAN.slice(0, 99)), gzipSync(CLEAN.slice(99))]),
      zip: zip([fileOf('fruit/README.txt', 'Fruit'), fileOf('fruit/fruit.csv', CLEAN)]),
    }),
  )('%s', async (_, content) => {
    const clean = await load(CLEAN);
    expect([clean.classes, clean.dataCounts, clean.table.features]).toEqual([
      ['1', '2'],
      [18, 6],
      HEAD.slice(0, 3),
    ]);
    expect(await kindOfFiles(await unpackAll([fileOf('fruit', content)]))).toBe('table');
    expect(samplesOf(await load(content))).toEqual(samplesOf(clean));
  });

  it.each(['?', 'NA', 'n/a', 'NaN', '-', '#DIV/0!', '<null>', 'inf', '-Infinity'])(
    '%s is a missing number',
    async (mark) => {
      expect(samplesOf(await load(withCell(0, 0, mark)))).toEqual(samplesOf(await load(withCell(0, 0, ''))));
    },
  );
});

describe('text', () => {
  const soils = async (content, options) =>
    (await readTable(fileOf('a.csv', content), options)).columns[2].values;

  it.each([
    ['"a, ""b""\nc"', 'a, "b"\nc'],
    ['"a \\"b\\""', 'a "b"'],
    ["'t Hooft", "'t Hooft"],
    ['5" pot', '5" pot'],
    ['e\u0301', 'é'],
  ])('%j is %j', async (cell, value) => {
    expect((await soils(withCell(0, 2, cell)))[0]).toBe(value);
  });

  it('says when it falls back on Windows-1252, and takes another code page', async () => {
    const bytes = Buffer.from(CLEAN.replaceAll('œ', '\x9c'), 'latin1');
    expect(await soils(bytes)).toContain('cœur de bœuf');
    expect((await load(bytes)).notices[0]).toMatch(/Windows-1252.*"cœur"/);
    expect(await soils(bytes, { encoding: 'windows-1250' })).toContain('cśur de bśuf');
  });

  it('obeys the header choice', async () => {
    expect((await readTable(fileOf('a', join(ROWS)), { header: 'yes' })).lines.length).toBe(23);
    expect((await readTable(fileOf('a', CLEAN), { header: 'no' })).lines.length).toBe(25);
  });
});

describe('numbers that read two ways', () => {
  const table = (cell) =>
    join(
      [['size', 'age', 'kind'], ...ROWS.map((row, at) => [at === 2 ? cell : 900 + (at % 7), row[1], row[3]])],
      ';',
    );
  const largest = ({ train, test, table }) =>
    table.axes[0].mean +
    table.axes[0].deviation * Math.max(...[...train.values, ...test.values].filter((_, at) => at % 2 === 0));

  it.each([
    ['1,234', 'point'],
    ['1.234', 'comma'],
  ])('%s needs a decimal mark', async (cell, decimal) => {
    await expect(load(table(cell))).rejects.toThrow(
      refusal(expect, /row 4, column "size": .* could be .*decimal mark/),
    );
    expect(largest(await load(table(cell), { decimal }))).toBeCloseTo(1234, 2);
  });

  it('follows the rest of the file', async () => {
    expect(largest(await load(table('1.234').replace(';-2;', ';-2,5;')))).toBeCloseTo(1234, 2);
  });
});

describe('a table too large to keep its numbers as text', () => {
  const COUNT = 30_000;
  const value = (row) => Math.sin(row) * 10 ** (row % 6);
  const read = (spell, separator = ',', last = '') => {
    const line = (row) =>
      [spell(value(row)), row % 500 ? 'é'.repeat(20) : '"two\r\nlines"', row % 7, `"${row % 2}"`].join(
        separator,
      );
    const lines = Array.from({ length: COUNT }, (_, row) => line(row));
    return readTable(
      fileOf('big.csv', [['size', 'note', 'day', 'class'].join(separator), ...lines, last].join('\r\n')),
    );
  };

  it.each([
    ['15 digits', (number) => number.toPrecision(15)],
    ['17 digits', String],
    ['exponents', (number) => number.toExponential(18)],
    ['three decimals', (number) => number.toFixed(3)],
    ['decimal commas', (number) => number.toFixed(3).replace('.', ','), ';'],
  ])('gives the very numbers of %s', async (_, spell, separator) => {
    const table = await read(spell, separator);
    const [size, note] = table.columns;
    const wrong = numbersOf(table, size).findIndex(
      (number, row) => number !== Number(spell(value(row)).replace(',', '.')),
    );
    expect([wrong, size.values.length, note.values.length]).toEqual([-1, 2048, 2]);
    expect([table.lines.length, table.lines.at(-1)]).toEqual([COUNT, 1 + COUNT + COUNT / 500]);
  });

  it('still finds a stray word, a number that reads two ways and a footer at its end', async () => {
    const problem = async (...args) => planTable(await read(...args)).problems[0];
    expect(await problem(String, ',', '1O,x,1,1')).toMatch(/row 30062, column "size": "1O" is not a number/);
    expect(await problem((number) => Math.round(number), ';', '1,234;x;1;1')).toMatch(
      /row 30062.*"1,234" could be 1234 or 1.234/,
    );
    expect((await read(String, ',', 'Source: the orchard')).lines).toHaveLength(COUNT);
  });
});

describe('workbooks', () => {
  const file = fileOf('fruit.xlsx', readFileSync(new URL('fixtures/fruit.xlsx', import.meta.url)));

  it('finds the table past a cover sheet, a merged title and far-off formatting', async () => {
    const table = await readTable(file);
    const { columns, classes } = planTable(table);
    expect(columns.map(({ name, role, type, missing }) => [name, role, type, missing])).toEqual([
      ['picked', 'left out', 'category', 0],
      ['weight', 'feature', 'numeric', 1],
      ['width', 'feature', 'numeric', 0],
      ['ripe', 'feature', 'category', 0],
      ['kind', 'label', 'category', 0],
    ]);
    expect(classes).toMatchObject([
      { name: 'apple', count: 8 },
      { name: 'pêche', count: 4 },
    ]);
    expect([table.sheets.chosen, table.lines[0]]).toEqual(['Fruit', 4]);
  });

  it('keeps true numbers whatever the decimal mark', async () => {
    const dataset = async (decimal) => tableDataset(await readTable(file, { decimal }), {}, 0);
    expect(await dataset('comma')).toEqual(await dataset('point'));
  });

  it('reads cells that leave out their addresses', async () => {
    const cells = (row) => row.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('');
    const sheet = `<worksheet><sheetData>${[HEAD, ...ROWS].map((row) => `<row>${cells(row)}</row>`).join('')}</sheetData></worksheet>`;
    const parts = Object.entries(unzipSync(file.bytes)).map(([name, bytes]) =>
      fileOf(name, name.endsWith('sheet2.xml') ? sheet : strFromU8(bytes)),
    );
    expect(samplesOf(await load(zip(parts)))).toEqual(samplesOf(await load(CLEAN)));
  });

  it('takes a sheet by name or number', async () => {
    expect((await readTable(file, { sheet: '2' })).sheets.chosen).toBe('Fruit');
    await expect(readTable(file, { sheet: 'Veg' })).rejects.toThrow(
      /no sheet "Veg". It has "About" and "Fruit"/,
    );
  });
});

it.each([
  ['a word among numbers', withCell(5, 0, '1O12'), /row 7, column "weight": "1O12" is not a number/],
  [
    'a row after a cell of two lines',
    withCell(5, 0, 'x').replace('clay', '"cl\nay"'),
    /row 8, column "weight"/,
  ],
  ['a short row', CLEAN.slice(0, -8), /row 25 .* has 2 cells, but most rows have 4/],
  ['a long row', withCell(3, 2, 'clay, wet'), /row 5 .* has 5 cells/],
  [
    'unquoted decimal commas',
    withCells((cell) => cell.replace('.', ',')),
    /row \d+ .* has 4 cells, but most rows have 5/,
  ],
  ['an open quote', withCell(3, 2, '"clay'), /row 5, column 3: a quote opens/],
  [
    'a stray byte in UTF-8',
    Buffer.concat([Buffer.from(CLEAN), Buffer.from('1,1,\xe9,1', 'latin1')]),
    /row 26, holds bytes that are not UTF-8/,
  ],
  ['an undeclared value', `${ARFF_HEAD}1,1,peat,1`, /row 8, column "soil": "peat" is not among/],
  ['ARFF without data', ARFF_HEAD.replace('@DATA', ''), /no @data line/],
  ['an empty file', '\n', /is empty/],
  ['only a header', join([HEAD]), /no rows of data/],
  ['one column', '1\n2\n3\n', /only one column/],
  ['JSON', '{"a": [1]}', /is JSON/],
  ['a JSON table', '{"a":{"0":1,"1":2}}', /is a table saved as JSON/],
  ['JSON records', '[{"a": 1}]', /is a table saved as JSON/],
  ['Stata', '<stata_dta><header>', /is a Stata file/],
  ['LIBSVM', '1 1:0.5 3:1\n-1 2:1 3:1\n', /LIBSVM/],
  ['a web page', '<!doctype html><table>', /web page/],
  ['an old workbook', [0xd0, 0xcf, 0x11, 0xe0, 0xa1], /\.xls/],
  [
    'two unrelated tables',
    zip([fileOf('a.csv', CLEAN), fileOf('b.csv', `x,y\n${'1.5,a\n2.5,b\n'.repeat(12)}`)]),
    /several tables.*a.csv has "weight".*b.csv has "x"/,
  ],
  ['a zip with a password', withZipField(8, 1), /encrypted with a password/],
  ['a Deflate64 zip', withZipField(10, 9), /compressed with Deflate64/],
  ['a bzip2 zip', fixture('saved/bzip2.zip')[0].bytes, /compressed with bzip2/],
  ['7-Zip', [0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c], /is a 7-Zip archive/],
  ['xz', [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0], /compressed with xz/],
  ['HDF5', [0x89, 0x48, 0x44, 0x46, 13, 10], /HDF5/],
  ['a pickle', [0x80, 4, 0x95], /pickle/],
])('names the cause of %s', async (_, content, message) => {
  await expect(load(content)).rejects.toThrow(refusal(expect, message));
});
