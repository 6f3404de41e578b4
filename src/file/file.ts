// An open file, which the person and others may change at once. A text that is received is merged in four steps:
//
// 1. The caller names its base, or else `history.ts` guesses that.
// 2. The document is saved, and parsed.
// 3. `merge/` merges the three parses, and apart from that their spelling, which later saves keep.
// 4. The result enters the document as an update.
//
// If that is kept out of the undo history, `undo/` has a later undo of an earlier edit merged in the same way.

import type { Node } from "prosemirror-model"
import { Transaction } from "prosemirror-state"
import type { Transform } from "prosemirror-transform"
import { type Codec, checkDocument, combine, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import { withReceipt } from "../host/proposal.ts"
import { obtain } from "../memo.ts"
import type { OnConflict } from "../merge/conflicts.ts"
import { mergeSpelling } from "../merge/spelling.ts"
import type { Parsed } from "../parse/parser.ts"
import { meaningOf } from "../parse/recent.ts"
import { checkText } from "../parse/source.ts"
import { type SaveOptions, saveAgainst } from "../save/save.ts"
import type { WriteOptions } from "../serialize/writer.ts"
import { keepEmptyBlock } from "../update/empty-blocks.ts"
import { changeInto, withEquivalence } from "../update/update.ts"
import { createSources } from "./former-text.ts"
import { createHistory } from "./history.ts"
import { type Merging, withChanges } from "./merging.ts"
import { narrowAnswers } from "./narrow.ts"
import { keepTypedSpace } from "./typed-space.ts"
import { noteTime, type Received, timeOf } from "./undo/log.ts"
import { type Revert, withRevert } from "./undo/plugin.ts"
import { revert } from "./undo/revert.ts"

export interface ReceiveOptions {
  /** The text that the other writer started from. Without it, that is guessed from the latest saves. */
  base?: string
  /** Called for each block that both sides have changed. It may give the Markdown to put there instead of both versions. */
  onConflict?: OnConflict
  /** The same for a later undo or redo past this change, if it is kept out of the history. `mine` is the undone block. */
  onUndoConflict?: OnConflict
}

/** An option of `receive` for this package alone: the steps are added, and the file stays as it is. */
export const AS_TRIAL: unique symbol = Symbol()

/** For a save that nobody stores. */
export const QUIETLY: WriteOptions = { strict: false, onLoss() {} }

export interface MarkdownFile {
  /** The text that was opened, and its document. */
  readonly text: string
  readonly doc: Node
  /** The latest text, changed only where the document differs from it. */
  save(doc: Node, options?: WriteOptions): string
  /** Adds the steps that bring another writer's changes into the document, and keeps the edits that it has. */
  receive<Tr extends Transform>(tr: Tr, text: string, options?: ReceiveOptions): Tr
}

/** Parses a file's text, and keeps track of it from then on. The options hold for all that the file reads and writes. */
export function open(given: Codec, text: string, own: SaveOptions = {}): MarkdownFile {
  const codec = internalsOf(given)
  const options = combine<SaveOptions>(codec.defaults, own)
  /** The text whose spelling a save keeps. */
  let source = codec.recent.add(text, options)
  const history = createHistory(text)
  const quiet = { ...options, ...QUIETLY }

  const parse = (known: string): Parsed => codec.parse(known, meaningOf(options))
  const sources = createSources(codec, options, parse)

  function rereader(): (known: string) => Parsed {
    const parses = new Map([[source.text, source]])
    return (known) => obtain(parses, known, parse)
  }

  function withMerging<Result>(
    doc: Node,
    onConflict: OnConflict | undefined,
    task: (merging: Merging) => Result,
  ): Result {
    const reread = rereader()
    return withEquivalence(codec, doc, options, (equivalence) =>
      task({ codec, options: quiet, equivalence, latest: source.text, reread, onConflict }),
    )
  }

  function reverter(onConflict?: OnConflict): Revert {
    return (tr, doc, edits) => withMerging(tr.doc, onConflict, (merging) => revert(merging, tr, doc, edits))
  }

  /** Adds the steps, and returns what makes the file go on from them. */
  function bringIn(tr: Transform, base: string, theirs: Parsed, callbacks: ReceiveOptions): () => void {
    const before = tr.doc
    const conflicts: Received["conflicts"] = []
    const received = { base, source: source.text, time: history.timeOf(base), text: theirs.text, conflicts }
    const latest = source
    const saved = saveAgainst(codec, before, sources.sourceFor(before, latest), quiet)
    const reread = rereader()
    const parses = { base: reread(base), mine: reread(saved), theirs }
    const spelling = mergeSpelling(parses, reread, options)
    function merge(onConflict: OnConflict): void {
      withMerging(before, onConflict, (merging) => {
        const selection = tr instanceof Transaction && tr.selection
        const placeOf = changeInto(merging.equivalence, tr, withChanges(merging, before, parses))
        if (!selection || !(tr instanceof Transaction)) return
        if (placeOf) keepEmptyBlock(merging.equivalence, tr, selection, placeOf)
        keepTypedSpace(tr, selection)
      })
    }
    merge((conflict) => {
      const answer = callbacks.onConflict?.({ ...conflict }) ?? undefined
      conflicts.push({ ...conflict, answer })
      return answer
    })
    if (tr instanceof Transaction) {
      const after = tr.doc
      withRevert(tr, reverter(callbacks.onUndoConflict), received)
      withReceipt(tr, {
        saveBefore: (doc) => (doc === before ? saved : saveAgainst(codec, doc, sources.sourceFor(doc, latest), quiet)),
        addTo: (text) => mergeSpelling({ base: parses.mine, mine: parse(text), theirs: spelling }, parse, options).text,
        narrowConflicts() {
          const answers = tr.doc === after && narrowAnswers(conflicts)
          if (answers) merge(() => answers.shift())
        },
      })
    }
    return () => {
      source = spelling
      // The document may be saved before any state has it.
      if (tr.docChanged) noteTime(tr.doc)
      sources.noteChange(before, tr.doc, saved)
    }
  }

  return {
    text,
    doc: codec.shape.hosted(source.doc),
    save(doc, writeOptions = {}) {
      checkDocument(codec, "A save", doc)
      const saved = saveAgainst(codec, doc, sources.sourceFor(doc, source), combine(own, writeOptions))
      history.add(saved, timeOf(doc))
      return saved
    },
    receive(tr, received, { base, ...callbacks } = {}) {
      checkDocument(codec, "receive", tr?.doc)
      checkText(received)
      if (base !== undefined && typeof base !== "string")
        throw new MarkdownError("argument", `receive needs "base" as a string: the text that the writer started from`)
      if (base === undefined ? history.takeOwn(received) : received === base) return tr
      const theirs = codec.recent.add(received, options)
      const origin = base === undefined ? history.baseOf(received) : history.knownBase(received, base)
      const commit = bringIn(tr, origin.base, theirs, callbacks)
      if (AS_TRIAL in callbacks) return tr
      commit()
      origin.take()
      return tr
    },
  }
}
