import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/repo';

const inDocs = (fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }) as string[])
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file.replaceAll(path.sep, '/')}`);

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...inDocs];
export const readPage = (page: string) => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** With UPDATE_DOCS, the page is written first. */
export function expectGenerated(page: string, text: string) {
  if (process.env.UPDATE_DOCS) fs.writeFileSync(path.join(ROOT, page), text);
  expect(readPage(page)).toBe(text);
}

/** The fenced blocks and `<!-- setup -->` comments of a page, in order. */
export function blocksOf(page: string) {
  const matches = readPage(page).matchAll(
    /^```(\w*) ?(.*)\n([^]*?)^```$|^<!-- setup\n([^]*?)^-->$/gm,
  );
  return [...matches].map(([, language = 'setup', info = '', code, setup]) => ({
    language,
    file: /^file=(.+)/.exec(info)?.[1],
    text: code ?? setup,
  }));
}
