import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fileOf, refusal, zip } from '../files.testkit';
import { kindOfFiles } from '../sources/file-kind';
import { planTable, readTable, tableDataset } from './index';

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
      gzip: gzipSync(CLEAN),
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
    expect(kindOfFiles([fileOf('fruit', content)])).toBe('table');
    expect(samplesOf(await load(content))).toEqual(samplesOf(clean));
  });

  it.each(['?', 'NA', 'n/a', 'NaN', '-', '#DIV/0!', '<null>'])('%s is a missing number', async (mark) => {
    expect(samplesOf(await load(withCell(0, 0, mark)))).toEqual(samplesOf(await load(withCell(0, 0, ''))));
  });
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

  it('takes a sheet by name or number', async () => {
    expect((await readTable(file, { sheet: '2' })).sheets.chosen).toBe('Fruit');
    await expect(readTable(file, { sheet: 'Veg' })).rejects.toThrow(
      /no sheet "Veg". It has "About" and "Fruit"/,
    );
  });
});

it.each([
  ['a word among numbers', withCell(5, 0, '1O12'), /row 7, column "weight": "1O12" is not a number/],
  ['infinity', withCell(5, 0, 'inf'), /row 7, column "weight"/],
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
  ['JSON', '[{"a": 1}]', /is JSON/],
  ['LIBSVM', '1 1:0.5 3:1\n-1 2:1 3:1\n', /LIBSVM/],
  ['a web page', '<!doctype html><table>', /web page/],
  ['an old workbook', [0xd0, 0xcf, 0x11, 0xe0, 0xa1], /\.xls/],
  ['two tables', zip([fileOf('a.csv', CLEAN), fileOf('b.csv', CLEAN)]), /several tables: a.csv and b.csv/],
])('names the cause of %s', async (_, content, message) => {
  await expect(load(content)).rejects.toThrow(refusal(expect, message));
});
