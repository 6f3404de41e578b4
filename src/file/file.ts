// An open file, which the person and others may change at once. A text that is received is merged in four steps:
//
// 1. `history.ts` finds its base: the text that was opened or received before, or one of the saves since.
// 2. The document is saved against the base, and parsed.
// 3. `merge/` merges the three parses.
// 4. The result enters the document as an update.

import type { Node } from "prosemirror-model"
import { Transaction } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import { type Codec, checkDocument, combine, type Internals, internalsOf } from "../codec.ts"
import { footnotesIn, referencesIn } from "../insert/footnotes.ts"
import { obtain } from "../memo.ts"
import { mapVersions, type Versions } from "../merge/chunks.ts"
import type { OnConflict } from "../merge/conflicts.ts"
import { mergeParses } from "../merge/parses.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import type { WriteOptions } from "../serialize/writer.ts"
import { keepEmptyBlock } from "../update/empty-blocks.ts"
import type { UpdateEquivalence } from "../update/equivalence.ts"
import { changeInto, withEquivalence } from "../update/update.ts"
import { createHistory } from "./history.ts"
import { withOwnBlocks } from "./own-blocks.ts"
import { createReceipts } from "./taken-back.ts"
import { keepTypedSpace } from "./typed-space.ts"

export interface ReceiveOptions {
  /** Called for each block that both sides have changed. It may give the Markdown to put there instead of both versions. */
  onConflict?: OnConflict
}

export interface MarkdownFile {
  /** The document that was opened. */
  readonly doc: Node
  /** The latest text, changed only where the document differs from it. */
  save(doc: Node, options?: WriteOptions): string
  /** Adds the steps that bring another writer's changes into the document, and keeps the edits that it has. */
  receive<Tr extends Transform>(tr: Tr, text: string, options?: ReceiveOptions): Tr
}

interface Receiving extends ReceiveOptions {
  codec: Internals
  options: SaveOptions
  equivalence: UpdateEquivalence
  /** Parses a text of our own, or one that has been checked before. */
  reread(text: string): Parsed
}

/** In Markdown, a reference is text until its note is written. In the document it stays a reference. */
function withPendingReferences({ codec, options }: Receiving, doc: Node, parses: Versions<Parsed>): Versions<Parsed> {
  const notes = footnotesIn(codec.roles, doc.content)
  const pending = [...referencesIn(codec.roles, doc.content).keys()].filter((label) => !notes.has(label))
  if (pending.length === 0) return parses
  return mapVersions(parses, (parsed) => {
    const footnotes = new Set([...parsed.footnotes, ...pending])
    return codec.parse(parsed.text, meaningOf(options), { ...parsed.labels, footnotes })
  })
}

function mergedDocument(receiving: Receiving, baseText: string, doc: Node, received: Parsed): Node {
  const { codec, options, equivalence, reread, onConflict } = receiving
  const { hosted } = codec.shape
  const old = reread(baseText)
  const quiet = { ...options, strict: false, onLoss() {} }
  const saved = reread(saveAgainst(codec, doc, old, quiet))
  const parses = withPendingReferences(receiving, doc, { base: old, mine: saved, theirs: received })
  const { mine, theirs } = parses
  const isTheirs = mine.text === old.text || mine.doc.eq(theirs.doc)
  const merged = isTheirs ? theirs.doc : mergeParses(codec, parses, quiet, onConflict)
  return withOwnBlocks(equivalence, { base: hosted(mine.doc), mine: doc, theirs: hosted(merged) })
}

/** Parses a file's text, and keeps track of it from then on. The options hold for all that the file reads and writes. */
export function open(given: Codec, text: string, own: SaveOptions = {}): MarkdownFile {
  const codec = internalsOf(given)
  const options = combine<SaveOptions>(codec.defaults, own)
  /** The latest text of another writer's, whose spelling a save keeps. */
  let source = codec.recent.add(text, options)
  const history = createHistory(text)

  const receipts = createReceipts((known) => codec.parse(known, meaningOf(options)), standingIn)

  function standingIn(doc: Node, { doc: { children } }: Parsed): Set<Node> {
    const standing = new Set(children)
    withEquivalence(codec, doc, options, (equivalence) => {
      for (const { from, to } of equivalence.differences(children, codec.shape.plain(doc).children))
        for (const node of children.slice(from, to)) standing.delete(node)
    })
    return standing
  }

  function rereader(): Receiving["reread"] {
    const parses = new Map([[source.text, source]])
    return (known) => obtain(parses, known, () => codec.parse(known, meaningOf(options)))
  }

  return {
    doc: codec.shape.hosted(source.doc),
    save(doc, writeOptions = {}) {
      checkDocument(codec, "A save", doc)
      const saved = saveAgainst(codec, doc, receipts.sourceFor(doc, source), combine(own, writeOptions))
      history.addSave(saved)
      return saved
    },
    receive(tr, received, { onConflict } = {}) {
      checkDocument(codec, "receive", tr?.doc)
      if (history.takeOwn(received)) return tr
      const theirs = codec.recent.add(received, options)
      const { base, replace } = history.baseOf(received)
      const [before, selection] = [tr.doc, tr instanceof Transaction && tr.selection]
      withEquivalence(codec, tr.doc, options, (equivalence) => {
        const receiving = { codec, options, equivalence, onConflict, reread: rereader() }
        const placeOf = changeInto(equivalence, tr, mergedDocument(receiving, base, tr.doc, theirs))
        if (!selection || !(tr instanceof Transaction)) return
        if (placeOf) keepEmptyBlock(equivalence, tr, selection, placeOf)
        keepTypedSpace(tr, selection)
      })
      source = theirs
      receipts.add(before, tr.doc, base)
      replace()
      return tr
    },
  }
}
