/** How often each key occurs. */
export function countEach<Key>(keys: readonly Key[]): Map<Key, number> {
  const counts = new Map<Key, number>()
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1)
  return counts
}

/** The items of `all` that are left once each of `taken` has been taken from it. */
export function less<Item>(
  all: readonly Item[],
  taken: readonly Item[],
  keyOf: (item: Item) => unknown = String,
): Item[] {
  const counts = countEach(taken.map(keyOf))
  return all.filter((item) => {
    const left = counts.get(keyOf(item)) ?? 0
    counts.set(keyOf(item), left - 1)
    return left <= 0
  })
}

/** Whether `others` has each of the items, and at least as often. */
export const areAmong = <Item>(items: readonly Item[], others: readonly Item[]): boolean =>
  less(items, others).length === 0
