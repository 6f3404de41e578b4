// The content of a text block from its words, with the spaces between them and their marks.

import { Fragment, type Mark, type Node } from "prosemirror-model"
import { isUnspaced, isWord } from "../../grammar/characters.ts"
import { commonMarks } from "../../host/structure.ts"
import { remarked } from "../text/marks.ts"
import type { Line } from "./lines.ts"
import type { Restored } from "./restored.ts"
import { mapStages, type Stages } from "./strands.ts"
import { anyOf, findBeside, isStart, type Word, type WordStrand } from "./words.ts"

/** The letters of a word, or the space before it. */
type Part = (word: Word) => Fragment

const lettersOf: Part = ({ block, from, to }) => block.node.content.cut(from, to)
const spaceOf: Part = ({ block, previous, from }) => block.node.content.cut(previous?.to ?? 0, from)

const textOf = (content: Fragment): string => content.textBetween(0, content.size)
const marksOf = ({ content }: Fragment): readonly Mark[] => commonMarks(content.map(({ marks }) => marks))
const marksAt = (word: Word | undefined): readonly Mark[] => (word ? marksOf(lettersOf(word)) : [])

const withMarkChange = (own: Fragment, old: readonly Mark[], next: readonly Mark[]): Node[] =>
  own.content.map((node) => remarked(node, old, next))

function merged({ original, proposed, current }: Stages<Fragment>): readonly Node[] {
  if (current.eq(proposed)) return original.content
  if (textOf(current) === textOf(proposed) && textOf(original) !== textOf(proposed))
    return withMarkChange(original, marksOf(proposed), marksOf(current))
  return withMarkChange(current, marksOf(proposed), marksOf(original))
}

/** What the person has typed has taken on the marks of the word before it, and loses those that the proposal gave that word. */
function typed(word: Word, content: Fragment): readonly Node[] {
  const [before, after] = (["previous", "next"] as const).map(
    (side) => findBeside(word, side, ({ strand }) => strand.proposed)?.strand,
  )
  // An edited word stands where a proposed one has gone.
  const edited = before?.proposed?.next?.strand
  const [first, last] = edited?.isEdited && edited.original ? [edited, edited] : [before, after]
  if (!first?.original) return content.content
  const own = marksOf(content)
  const fits = (mark: Mark): unknown => mark.type.isInSet(own) || mark.isInSet(marksAt(last?.original))
  return withMarkChange(content, marksAt(first.proposed), marksAt(first.original).filter(fits))
}

/** Gives the content of each line. */
export function contentFinder({ escorts }: Restored): (line: Line) => Fragment {
  const successors = new Map([...escorts].flatMap(([own, { replaced }]) => replaced.map((old) => [old, own] as const)))

  function partOf(strand: WordStrand, part: Part): readonly Node[] {
    const { original, proposed, current } = strand
    if (original && proposed && current) return merged(mapStages({ original, proposed, current }, part))
    if (current) return typed(current, part(current))
    // The marks that the person has put on a proposed word go to the words that it has replaced.
    const successor = successors.get(strand)
    const content = part(anyOf(strand))
    return successor?.current
      ? withMarkChange(content, marksAt(successor.proposed), marksAt(successor.current))
      : content.content
  }

  /** Between two words that were never neighbours. A line end in code counts for more than a space. */
  function seam(before: WordStrand, strand: WordStrand): readonly Node[] {
    const [left, right] = [anyOf(before), anyOf(strand)]
    if (isStart(left)) return []
    const trailing = left.next && spaceOf(left.next)
    const own = partOf(strand, spaceOf)
    if (trailing && textOf(trailing).includes("\n") && !textOf(spaceOf(right)).includes("\n")) return trailing.content
    if (own.length > 0 || !isWord(right.key.charAt(0))) return own
    const [last, first] = [left.key.slice(-1), right.key.charAt(0)]
    const isAttached = trailing?.size === 0 && !isWord(last)
    if (isAttached || isUnspaced(first) || isUnspaced(last)) return []
    return [right.block.node.type.schema.text(" ", commonMarks([marksAt(left), marksAt(right)]))]
  }

  function spaceBetween(before: WordStrand, strand: WordStrand): readonly Node[] {
    const [inOriginal, inCurrent] = [strand.original, strand.current].map((word) => word?.previous?.strand === before)
    if (inOriginal && inCurrent && strand.proposed?.previous?.strand !== before)
      return spaceOf(strand.current as Word).content
    if (inOriginal === inCurrent) return inOriginal ? partOf(strand, spaceOf) : seam(before, strand)
    if (!strand.original || !strand.current) return partOf(strand, spaceOf)
    const space = spaceOf((inOriginal ? strand.original : strand.current) as Word)
    const [old, next] = [strand.proposed, inOriginal ? strand.current : strand.original]
    return withMarkChange(space, marksOf(spaceOf(old as Word)), marksOf(spaceOf(next as Word)))
  }

  return ({ start, words }) => {
    // The space at a block's end is not needed once other words follow.
    const kept = words.filter((strand, index) => anyOf(strand).key || index === words.length - 1)
    const nodes = kept.flatMap((strand, index) => [
      ...spaceBetween(kept[index - 1] ?? start, strand),
      ...partOf(strand, lettersOf),
    ])
    return Fragment.fromArray(nodes)
  }
}
