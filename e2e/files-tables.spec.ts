import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileOf, zip } from '../src/data/files.testkit';
import { fingerprint } from '../src/data/fingerprint';
import {
  accuracies,
  editLink,
  expect,
  expectAccessible,
  fromMenu,
  open,
  openSettings,
  settled,
  test,
} from './app';
import { exported } from './exported';
import {
  button,
  cellsOf,
  cli,
  dialog,
  drop,
  expectSameAs,
  HOSTILE,
  linkOf,
  notices,
  plantsCsv,
  QUICK,
  readCsv,
  save,
  train,
} from './files';

const classCounts = async (page) =>
  (await cellsOf(dialog(page).getByRole('table', { name: 'Class counts' }))).map(([name, train, test]) => [
    name,
    String(Number(train) + (Number(test) || 0)),
  ]);

/** The least that an .xlsx file needs, from CSV without quotes. */
function workbook(sheets: Record<string, string>) {
  const each = (write) => Object.keys(sheets).map((name, at) => write(name, at + 1));
  const cell = (text, column, row) =>
    `<c r="${'ABCDEF'[column]}${row}" t="inlineStr"><is><t>${text}</t></is></c>`;
  const rows = (csv) =>
    csv.split('\r\n').map(
      (line, at) =>
        `<row r="${at + 1}">${line
          .split(',')
          .map((text, column) => cell(text, column, at + 1))
          .join('')}</row>`,
    );
  const schemas = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const listed = each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`);
  const related = each(
    (_, id) => `<Relationship Id="r${id}" Type="${schemas}/worksheet" Target="worksheets/sheet${id}.xml"/>`,
  );
  return zip([
    fileOf(
      'xl/workbook.xml',
      `<workbook xmlns:r="${schemas}"><sheets>${listed.join('')}</sheets></workbook>`,
    ),
    fileOf('xl/_rels/workbook.xml.rels', `<Relationships>${related.join('')}</Relationships>`),
    ...each((name, id) =>
      fileOf(
        `xl/worksheets/sheet${id}.xml`,
        `<worksheet><sheetData>${rows(sheets[name]).join('')}</sheetData></worksheet>`,
      ),
    ),
  ]);
}

test('a table goes from drop through preview and training to export, and the command line repeats it', async ({
  page,
}) => {
  const path = save('plants.csv', plantsCsv(HOSTILE));
  await open(page, `${QUICK}&relabel.tau=20`);
  await drop(page, path);

  await expect(page.getByLabel('Use of class', { exact: true })).toHaveValue('label');
  expect(Object.fromEntries(await classCounts(page))).toEqual({
    [HOSTILE[0]]: '120',
    [HOSTILE[1]]: '40',
    [HOSTILE[2]]: '20',
  });
  await expect(page.getByLabel('Use of id')).toHaveValue('left out');
  await expect(page.getByRole('list', { name: 'What the reader did' })).toContainText('Left out column "id"');
  await expect(page.getByLabel('Use of site')).toHaveValue('client');
  await page.getByLabel('Use of soil').selectOption('category');
  await expect(dialog(page)).toContainText('The numbers in column "soil" are treated as categories');
  await expect(dialog(page)).toContainText('2 clients');
  await expectAccessible(page, 'dialog');
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  await train(page);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);

  await openSettings(page, 'Clients');
  await expect(page.getByLabel('Participation')).toBeVisible();
  await expect(page.getByRole('textbox', { name: 'Clients', exact: true })).toHaveCount(0);
  await button(page, 'Close settings').click();

  const experiment = await exported(page, 'Experiment file');
  const result = cli('run', experiment, '--data', path, '--workers', '1');
  expect(JSON.parse(readFileSync(experiment, 'utf8')).data).toMatchObject({
    client: 'site',
    categorical: ['soil'],
  });
  expect(result.features).toEqual(['height', 'width', 'soil']);
  expect(result.fedrela.relabelled).toBeGreaterThan(0);
  await expectSameAs(page, result);

  const changed = readCsv(await exported(page, 'Changed labels (CSV)'));
  expect(changed).toHaveLength(result.fedrela.relabelled);
  const cells = changed.flatMap(Object.values);
  expect(cells).toContain("'=1+1");
  expect(cells).not.toContain('=1+1');
});

test('a table outlasts a reload and failed imports, and can be corrected, reopened and forgotten', async ({
  page,
}) => {
  await open(page, QUICK);
  await fromMenu(page, 'Open…');
  await expect(dialog(page)).toContainText('never leave your machine');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Choose files…').click(),
  ]);
  await chooser.setFiles(save('plants.csv', plantsCsv()));
  await train(page);

  await editLink(page, `${linkOf(page)}&training.rounds=4`);
  await fromMenu(page, 'Data plan…');
  await page.getByLabel('Use of site').selectOption('label');
  await train(page);
  const before = await accuracies(page);
  expect(before.names).toEqual(['north', 'south']);
  expect(linkOf(page).get('training.rounds')).toBe('4');

  const link = page.url();
  await drop(page, save('photo.png', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')));
  await expect(dialog(page).getByRole('alert')).toContainText('photo.png');
  await expectAccessible(page, 'dialog');
  await drop(page, save('cut.csv', 'a,b,class\n1,2,x\n3,4,y\n5,6,x\n7,8,"y'));
  await expect(dialog(page).getByRole('alert')).toContainText('cut.csv, row 5');
  await expect(button(page, 'Train on this table')).toBeDisabled();
  await drop(page, save('settings.json.txt', '{ "relabel": { "tua": 5 } }'));
  await expect(dialog(page).getByRole('alert')).toContainText('"relabel.tua" is not a setting');
  await drop(page, save('empty.json', '{}'));
  await expect(dialog(page).getByRole('alert')).toContainText('holds no settings');
  await drop(
    page,
    save('good.json', '{ "version": 3, "seed": 7 }'),
    save('bad.csv', 'a,b,class\n1,2,x\n3,4,"y'),
  );
  await expect(dialog(page).getByRole('alert')).toContainText('bad.csv, row 3');
  await page.keyboard.press('Escape');
  expect(page.url()).toBe(link);

  await page.reload();
  await settled(page);
  expect(await accuracies(page)).toEqual(before);

  await editLink(page, QUICK);
  await fromMenu(page, 'Open…');
  await expect(dialog(page).getByRole('listitem')).toHaveCount(1);
  await button(page, 'Open plants.csv').click();
  await expect.poll(() => linkOf(page).get('data.label')).toBe('site');
  await fromMenu(page, 'Open…');
  await button(page, 'Forget plants.csv').dblclick();
  await button(page, 'Undo forgetting plants.csv').click();
  await expect.poll(() => linkOf(page).get('data.label')).toBe('site');
  await button(page, 'Forget plants.csv').click();
  await expect(dialog(page).getByRole('listitem')).toContainText('Forgotten');
  await open(page, new URL(link).hash.slice(1));
  await expect(notices(page)).toContainText('need the table “plants.csv”');
});

test('an ambiguous file is put right in the preview', async ({ page }) => {
  await open(page, QUICK);
  const lines = Array.from(
    { length: 24 },
    (_, row) => `${1 + (row % 5)}.${101 + row * row};${row % 3};${row % 2 ? '\xe8ap' : 'sova'}`,
  );
  await drop(page, save('birds.csv', Buffer.from(['weight;eggs;class', ...lines].join('\n'), 'latin1')));
  await expect(dialog(page).getByRole('alert')).toContainText('"1.101" could be 1.101 or 1101');
  await expect(button(page, 'Train on this table')).toBeDisabled();
  await page.getByLabel('Decimal mark').selectOption('point');
  await page.getByLabel('Encoding').selectOption('windows-1250');
  await expect
    .poll(async () => Object.fromEntries(await classCounts(page)))
    .toEqual({ čap: '12', sova: '12' });
  await page.getByLabel('Header row').selectOption('no');
  await expect(dialog(page)).toContainText('25 rows');
  await page.getByLabel('Header row').selectOption('yes');
  await train(page);
  expect((await accuracies(page)).names).toContain('čap');
});

test('a workbook is read from the sheet that the user picks', async ({ page }) => {
  await open(page, QUICK);
  await drop(
    page,
    save(
      'book.xlsx',
      workbook({ Full: plantsCsv(), Small: plantsCsv(['a', 'b', 'c']).split('\r\n', 19).join('\r\n') }),
    ),
  );
  await expect(dialog(page)).toContainText('180 rows');
  await page.getByLabel('Sheet').selectOption('Small');
  await expect
    .poll(() => classCounts(page))
    .toEqual([
      ['a', '12'],
      ['b', '4'],
      ['c', '2'],
    ]);
  await train(page);
  expect((await accuracies(page)).names).toEqual(['a', 'b', 'c']);
});

test('settings that need a missing file name it, and wait for it', async ({ page }) => {
  const hash = fingerprint([fileOf('', plantsCsv())]);
  const link = `engine=simd&data.source=table&data.file=plants.csv&data.hash=${hash}&data.label=site&training.rounds=3`;
  const expectKept = async () => {
    await expect(dialog(page)).toBeHidden();
    await settled(page);
    expect(linkOf(page).get('training.rounds')).toBe('3');
    expect((await accuracies(page)).names).toEqual(['north', 'south']);
  };
  await open(page, link);
  await expect(notices(page)).toContainText('need the table “plants.csv”');

  await drop(page, save('newer/plants.csv', plantsCsv(undefined, 0.5)));
  await train(page);
  await expect(notices(page)).toContainText('differs from the one that the settings were made with');
  await expectKept();

  await open(page, link);
  await drop(page, save('other.csv', plantsCsv(undefined, 0.25)));
  await train(page);
  expect(linkOf(page).get('training.rounds')).toBeNull();
  await button(page, 'Use those settings anyway').click();
  await expectKept();

  await open(page, link);
  await drop(page, save('renamed.csv', plantsCsv()));
  await expect(notices(page)).not.toContainText('need the table');
  await expectKept();
});

test('sites and a test file are told apart, a close label is asked for, and the command line agrees', async ({
  page,
}) => {
  const site = (name, seed) =>
    save(
      `study/${name}.csv`,
      plantsCsv(undefined, seed)
        .split('\r\n')
        .map((line, row) => {
          const [, height, width, , , kind] = line.split(',');
          return row ? [Number(height > 1.5), width, height, kind] : 'tall,width,height,plant';
        })
        .join('\n'),
    );
  const folder = dirname([site('north', 0.1), site('south', 0.2), site('west', 0.3)][0]);
  await open(page, QUICK);
  await drop(page, folder);
  await expect(dialog(page)).toContainText('3 clients');
  await page.getByLabel('Use of west.csv').selectOption('Testing');
  await expect(dialog(page)).toContainText('2 clients');

  await button(page, 'Use "tall"').click();
  await expectAccessible(page, 'dialog');
  await button(page, 'Leave it out').click();
  await expect(page.getByLabel('Use of height')).toHaveValue('left out');
  await train(page);
  expect(['data.label', 'data.exclude', 'data.test'].map((key) => linkOf(page).get(key))).toEqual([
    'tall',
    'height',
    'west.csv',
  ]);
  const files = ['west', 'south', 'north'].flatMap((name) => ['--data', `${folder}/${name}.csv`]);
  await expectSameAs(page, cli('run', await exported(page, 'Experiment file'), ...files, '--workers', '1'));

  await drop(page, resolve('src/data/fixtures/saved/plants-zstd.parquet'));
  await expect(dialog(page)).toContainText('12 rows, 2 classes');
  await drop(page, resolve('src/data/fixtures/field/leaf.json'));
  await expect(dialog(page)).toContainText('16 rows, 2 classes');
});
