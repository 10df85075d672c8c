import fs from 'node:fs';
import path from 'node:path';
import { json } from '../support/files';

/** Compares a text, or a value as JSON, with its file. UPDATE_GOLDEN=1 writes the file instead. */
export function expectGolden(name: string, value: unknown) {
  const file = path.join(__dirname, 'files', name);
  const text = typeof value === 'string' ? value : json(value);
  if (process.env.UPDATE_GOLDEN) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  expect(text).toBe(fs.readFileSync(file, 'utf8'));
}

const PROSE = ['description', 'short', 'example', 'title', 'x-prompt'];

/** Help texts may be reworded at any time. */
export const withoutProse = (text: string) =>
  JSON.parse(text, (key, value) =>
    PROSE.includes(key) && typeof value === 'string' ? undefined : value,
  );
