/** The old items from `from` up to `to` have become the new ones from `start` up to `end`. */
export interface Difference {
  from: number
  to: number
  start: number
  end: number
}

export interface Sameness<Old, New> {
  isSame(old: Old, next: New): boolean
  /** Items that are the same have equal keys. They are asked for only near a difference. */
  oldKey(old: Old): unknown
  newKey(next: New): unknown
}

/** Where two long lists differ. After each difference they go on at the nearest equal pair, so the time is linear. */
export function differences<Old, New>(
  olds: readonly Old[],
  news: readonly New[],
  how: Sameness<Old, New>,
): Difference[] {
  const isSame = (old: number, next: number): boolean => how.isSame(olds[old] as Old, news[next] as New)
  let [oldEnd, newEnd] = [olds.length, news.length]
  let [from, start] = [0, 0]
  function skipSame(): void {
    for (; from < oldEnd && start < newEnd && isSame(from, start); from++) start++
  }

  function nextEqual(): [to: number, end: number] {
    // One item that has changed may be large, and needs no key.
    if (oldEnd - from === 1 && newEnd - start === 1) return [oldEnd, newEnd]
    const [seenOld, seenNew] = [new Map<unknown, number>(), new Map<unknown, number>()]
    for (let to = from, end = start; from < oldEnd && start < newEnd && (to < oldEnd || end < newEnd); to++, end++) {
      if (to < oldEnd) {
        const key = how.oldKey(olds[to] as Old)
        const partner = seenNew.get(key)
        if (partner !== undefined && isSame(to, partner)) return [to, partner]
        if (!seenOld.has(key)) seenOld.set(key, to)
      }
      if (end < newEnd) {
        const key = how.newKey(news[end] as New)
        const partner = seenOld.get(key)
        if (partner !== undefined && isSame(partner, end)) return [partner, end]
        if (!seenNew.has(key)) seenNew.set(key, end)
      }
    }
    return [oldEnd, newEnd]
  }

  skipSame()
  for (; from < oldEnd && start < newEnd && isSame(oldEnd - 1, newEnd - 1); oldEnd--) newEnd--
  const found: Difference[] = []
  while (from < oldEnd || start < newEnd) {
    const [to, end] = nextEqual()
    found.push({ from, to, start, end })
    from = to
    start = end
    skipSame()
  }
  return found
}

/** The same for lists whose items are equal if their keys are. */
export const differencesByKey = <Item>(
  olds: readonly Item[],
  news: readonly Item[],
  keyOf: (item: Item) => unknown,
): Difference[] =>
  differences(olds, news, {
    isSame: (old, next) => old === next || keyOf(old) === keyOf(next),
    oldKey: keyOf,
    newKey: keyOf,
  })
