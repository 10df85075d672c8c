/** An object for JSON whose keys keep this order. A plain one would move `10` and `9` to the front. */
export function inOrder<T>(entries: Iterable<readonly [string, T]>): Record<string, T> {
  const map = new Map(entries);
  return new Proxy(Object.fromEntries(map), { ownKeys: () => [...map.keys()] });
}
