import assert from 'node:assert/strict';
import { sourceOf } from '@vp/core/system';
import fc from 'fast-check';
import { treeOf } from './formats';
import { parsePath, pathSegment, walkPath } from './path';
import { damaged, many, oneOf } from './testing/documents';
import { textAt } from './tree';

test.each([
  ['a.b', ['a', 'b']],
  ['a.0', ['a', '0']],
  ['a[0][1]', ['a', '0', '1']],
  ['"a.b".\'c"\'.""', ['a.b', 'c"', '']],
  ["@scope/it's", ["@scope/it's"]],
  ['a[name=db].v', ['a', { field: 'name', equals: 'db' }, 'v']],
  ['[ @Include = "A.B]" ]', [{ field: '@Include', equals: 'A.B]' }]],
])('%s is %j', (path, segments) => {
  expect(parsePath(path)).toEqual(segments);
});

test.each(['', '.', 'a.', '.a', 'a..b', '"a', '"a"b', 'a[', 'a[]', 'a[b]', 'a[0]b'])(
  '%j is malformed',
  (path) => {
    expect(parsePath(path)).toBeUndefined();
  },
);

const XML = '<p><g><n>1</n></g><g id="x"><v>2</v><v>3</v></g><g><n>db</n><v>4</v></g></p>';
const YAML = 'a: [{ n: web, v: 1 }, { n: db, v: 2 }, { n: db, v: 3 }]\nb: { 0: 4 }';

test.each([
  ['xml', 'p.g.v', '2'],
  ['xml', 'p.g.@id', 'x'],
  ['xml', 'p.g.1.v.1', '3'],
  ['xml', 'p.g[n=db].v', '4'],
  ['xml', 'p.g[@id=x].v', '2'],
  ['xml', 'g.v', undefined],
  ['yaml', 'a.1.v', '2'],
  ['yaml', 'a[n=db].v', '2'],
  ['yaml', 'b.0', '4'],
  ['yaml', 'a.3.v', undefined],
  ['yaml', 'a.v', undefined],
] as const)('in %s, %s leads to %s', (format, path, value) => {
  const tree = treeOf(sourceOf('a', format === 'xml' ? XML : YAML), format)!;
  expect(textAt(walkPath(tree, parsePath(path)!))).toBe(value);
});

// A key with both kinds of quote can be spelled only where it needs none.
const key = fc.oneof(many(oneOf(...'ab01.[]= "é'), 4), many(oneOf(..."ab01.[]= 'é"), 4));
const step = fc.oneof(
  key.map((name) => ({ path: pathSegment(name), wrap: (inner) => ({ other: 0, [name]: inner }) })),
  fc.nat(2).map((i) => ({ path: `${i}`, wrap: (inner) => [...Array(i).fill('other'), inner] })),
  fc.constant({ path: '[n=db].v', wrap: (v) => [{ n: 'web', v: 0 }, 'db', { n: 'db', v }] }),
);

test('property: a path leads to the value that it was spelled for, and a damaged one does no harm', () => {
  const cases = fc.array(step, { minLength: 1, maxLength: 5 }).chain((steps) => {
    const path = steps.map((each) => each.path).join('.');
    const data = steps.reduceRight((inner, { wrap }) => wrap(inner), 'found');
    return fc.tuple(fc.constant({ path, data }), damaged(oneOf(path), [...'.[]="\'0']));
  });
  fc.assert(
    fc.property(cases, ([{ path, data }, slipped]) => {
      const tree = treeOf(sourceOf('a', JSON.stringify(data)), 'json')!;
      const walk = (segments) => walkPath(tree, segments, () => assert.fail('a repeated key'));
      assert.equal(textAt(walk(parsePath(path))), 'found');

      const segments = parsePath(slipped);
      if (!segments?.every((segment) => typeof segment === 'string')) return;
      const child = (value, name) =>
        typeof value !== 'object'
          ? undefined
          : value[Array.isArray(value) && /^\d+$/.test(name) ? +name : name];
      const leaf = segments.reduce(child, data);
      assert.equal(textAt(walk(segments)), typeof leaf === 'object' ? undefined : leaf?.toString());
    }),
  );
});
