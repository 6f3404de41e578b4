/**
 * Of items in the order of one document, those that keep it in another, where `placeOf` finds them. Those for which `isSure`
 * holds are known to keep it, and each other one does if it fits between them.
 */
export function inOrder<Item>(
  items: readonly Item[],
  placeOf: (item: Item) => number,
  isSure: (item: Item) => boolean,
): Item[] {
  const sure = items.filter(isSure)
  let [passed, floor] = [0, Number.NEGATIVE_INFINITY]
  return items.filter((item) => {
    const [place, ceiling] = [placeOf(item), sure[passed]]
    if (item === ceiling) passed++
    else if (place <= floor || (ceiling !== undefined && place >= placeOf(ceiling))) return false
    floor = place
    return true
  })
}
