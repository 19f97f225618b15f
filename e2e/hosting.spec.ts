import { expect, test } from './app';
import { visitEverything } from './journey';
import { startHost } from './static-host';

test('the build works from a sub-path of a plain host, under a strict content security policy', async ({
  page,
  errors,
}) => {
  const host = await startHost();
  try {
    const elsewhere: string[] = [];
    page.on('request', (request) => request.url().startsWith(host.url) || elsewhere.push(request.url()));
    await page.goto(host.url);
    await visitEverything(page);
    const { missing, violations } = host;
    expect({ elsewhere, missing, violations, errors }).toEqual({
      elsewhere: [],
      missing: [],
      violations: [],
      errors: [],
    });

    // The policy is in force, and a breach would have been heard of.
    await page.evaluate(() =>
      document.head.append(Object.assign(document.createElement('style'), { textContent: 'p {}' })),
    );
    await expect.poll(() => [violations.length, errors.length]).toEqual([1, 1]);
    errors.pop();
  } finally {
    host.close();
  }
});
