import AxeBuilder from '@axe-core/playwright';
import { expect } from './app';

/** axe finds no violation of WCAG 2.1 AA in the page as it stands. */
export async function expectAccessible(page, within = 'html') {
  const { violations } = await new AxeBuilder({ page })
    .include(within)
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'])
    .analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`)).toEqual([]);
}
