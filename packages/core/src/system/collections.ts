/** A `Map` or a `WeakMap`. */
interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** The value under a key, made and stored on first need. */
export function cached<K, V>(map: Store<K, V>, key: K, make: () => V): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const value = make();
  map.set(key, value);
  return value;
}

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** Items by key, in their order. An item whose key is `undefined` is left out. */
export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K | undefined): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) append(groups, key, item);
  }
  return groups;
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** For JSON. `Object.fromEntries` makes V8 build a class for each of thousands of sets of keys. */
export function recordOf<V>(entries: readonly (readonly [string, V])[]): Record<string, V> {
  const record = Object.create(null) as Record<string, V>;
  for (const entry of entries) record[entry[0]] = entry[1];
  return record;
}
