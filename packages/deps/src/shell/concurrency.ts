/**
 * Like `map`, with at most `limit` actions under way. After a failure it starts no more, and it
 * rejects only when all have ended, so that none outlives its caller.
 */
export async function mapConcurrently<T, R>(
  items: readonly T[],
  limit: number,
  action: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const failures: unknown[] = [];
  const queue = items.entries();
  const work = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length > 0) return;
      results[index] = await action(item);
    }
  };
  const worker = (): Promise<unknown> => work().catch((error: unknown) => failures.push(error));
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
  if (failures.length > 0) throw failures[0];
  return results;
}
