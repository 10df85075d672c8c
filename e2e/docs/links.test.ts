import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/repo';
import { PAGES, readPage } from './pages';

const proseOf = (page: string) => readPage(page).replace(/^```[^]*?^```$/gm, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page: string) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g),
  ].map(([, target, anchor]) => ({
    file: target === '' ? page : path.posix.join(path.posix.dirname(page), target),
    anchor,
  }));

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) =>
      !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('every page is linked from another', () => {
  const linked = new Set(PAGES.flatMap(linksOf).map(({ file }) => file));
  expect(PAGES.filter((page) => !linked.has(page))).toEqual(['README.md']);
});
