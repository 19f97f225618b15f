/** Writes the licence of every package that ends up in a build, its workers and style sheets included. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** Its runtime is compiled into the kernels, where the bundler cannot see it. */
const COMPILED_IN = 'node_modules/assemblyscript';
const KATEX_FONTS =
  'The KaTeX fonts are © 2009–2010 Design Science, Inc. and © 2014–2018 Khan Academy, under the SIL Open Font License 1.1, whose text stands under @fontsource-variable/inter.';

function licenceText(folder: string): string {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
    .map(({ name }) => readFileSync(join(folder, name), 'utf8').trim())
    .join('\n\n');
}

function noticeOf(folder: string): string {
  const { name, version, license, author, homepage } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const stated = [
    `The package holds no licence file. It states the licence ${license}: https://spdx.org/licenses/${license}.html`,
    license === 'Apache-2.0' && 'The text of that licence stands under assemblyscript.',
    author && `Author: ${author.name ?? author}`,
    homepage,
  ];
  const text = licenceText(folder) || stated.filter(Boolean).join('\n');
  return [`${name} ${version}${license ? ` (${license})` : ''}`, text, name === 'katex' && KATEX_FONTS]
    .filter(Boolean)
    .join('\n\n');
}

/** Workers are separate builds that end first: they `collect`, and the main build does both. */
export function notices(others: Record<string, string> = {}): { collect(): Plugin; write(): Plugin } {
  const folders = new Set([COMPILED_IN]);
  const collect = (): Plugin => ({
    name: 'collect-notices',
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0];
        if (folder) folders.add(folder);
      }
    },
  });
  const write = (): Plugin => ({
    ...collect(),
    generateBundle() {
      const all = [
        ...new Set([...folders].map(noticeOf).sort()),
        ...Object.entries(others).map(([name, folder]) => `${name}\n\n${licenceText(folder)}`),
      ];
      const title = 'FedReLa Lab includes the work of others, under these licences.';
      // The byte-order mark tells a browser the encoding, which few hosts do for a text file.
      const source = `\ufeff${[title, ...all].join(`\n\n${'='.repeat(72)}\n`)}\n`;
      this.emitFile({ type: 'asset', fileName: 'notices.txt', source });
    },
  });
  return { collect, write };
}
