import { execFileSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { Repo } from '../../support/repo';

export function tarball(files: Record<string, string>) {
  const { root } = new Repo(files);
  return execFileSync('tar', ['-czf', '-', ...Object.keys(files)], { cwd: root });
}

/** Little-endian fields, each given as [bytes, value]. */
function fields(...pairs: [number, number][]) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const field = Buffer.alloc(size);
      field.writeUIntLE(value, 0, size);
      return field;
    }),
  );
}

/** A zip file without compression, as wheels, Go modules and NuGet packages are. */
export function zip(files: Record<string, string>) {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  const sizeOf = (parts: Buffer[]) => Buffer.concat(parts).length;
  for (const [file, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(file), Buffer.from(text)];
    const versionToDate = fields([2, 20], [6, 0], [2, 0x5021]);
    const sizes = fields([4, crc32(data)], [4, data.length], [4, data.length], [4, name.length]);
    const place = fields([6, 0], [4, 0], [4, sizeOf(bodies)]);
    directory.push(fields([4, 0x02014b50], [2, 20]), versionToDate, sizes, place, name);
    bodies.push(fields([4, 0x04034b50]), versionToDate, sizes, name, data);
  }
  const { length } = Object.keys(files);
  const counts = fields([4, 0x06054b50], [4, 0], [2, length], [2, length]);
  const places = fields([4, sizeOf(directory)], [4, sizeOf(bodies)], [2, 0]);
  return Buffer.concat([...bodies, ...directory, counts, places]);
}
