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
import { type FormerText, formerTexts, isProposal, withReceipt } from "../host/proposal.ts"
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
import { mixedText } from "./former-text.ts"
import { createHistory } from "./history.ts"
import { type Merging, withChanges } from "./merging.ts"
import { narrowed } from "./narrow.ts"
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
  /** The last change that was received, which an undo may take back. */
  let last: { before: Node; removed: Node[]; text: string } | undefined
  const mixes = new WeakMap<FormerText, { latest: Parsed; mixed: Parsed }>()

  function formerTextOf(doc: Node): FormerText | undefined {
    const known = formerTexts.get(doc)
    if (known || !last) return known
    const { before, removed, text } = last
    const isBack = (node: Node): boolean => removed.some((old) => old.nodeSize === node.nodeSize && old.eq(node))
    return before.eq(doc) || doc.children.some(isBack) ? { text, isPreferred: before.eq(doc) } : undefined
  }

  /** What a document is saved against, if `latest` is the file's text. */
  function sourceFor(doc: Node, latest: Parsed, former = formerTextOf(doc)): Parsed {
    if (!former || former.text === latest.text) return latest
    const known = mixes.get(former)
    if (known?.latest === latest) return known.mixed
    const earlier = parse(former.text)
    const [preferred, other] = former.isPreferred ? [earlier, latest] : [latest, earlier]
    const text = withEquivalence(codec, doc, options, (equivalence) =>
      mixedText(equivalence, codec.shape.plain(doc), preferred, other),
    )
    const mixed = text === preferred.text ? preferred : parse(text)
    mixes.set(former, { latest, mixed })
    return mixed
  }

  function withMerging<Result>(
    doc: Node,
    onConflict: OnConflict | undefined,
    task: (merging: Merging) => Result,
  ): Result {
    const parses = new Map([[source.text, source]])
    const reread = (known: string): Parsed => obtain(parses, known, parse)
    return withEquivalence(codec, doc, options, (equivalence) =>
      task({ codec, options: quiet, equivalence, latest: source.text, reread, onConflict }),
    )
  }

  function reverter(onConflict?: OnConflict): Revert {
    return (tr, doc, edits) => withMerging(tr.doc, onConflict, (merging) => revert(merging, tr, doc, edits))
  }

  /** Adds the steps, and returns what makes the file go on from them. */
  function bringIn(tr: Transform, base: string, theirs: Parsed, callbacks: ReceiveOptions): () => void {
    const [before, selection] = [tr.doc, tr instanceof Transaction && tr.selection]
    const conflicts: Received["conflicts"] = []
    const received = { base, source: source.text, time: history.timeOf(base), text: theirs.text, conflicts }
    const noting: OnConflict = (conflict) => {
      const answer = callbacks.onConflict?.({ ...conflict }) ?? undefined
      conflicts.push({ ...conflict, answer })
      return answer
    }
    const latest = source
    const saved = saveAgainst(codec, before, sourceFor(before, latest), quiet)
    const parses = {
      base: base === latest.text ? latest : parse(base),
      mine: saved === latest.text ? latest : parse(saved),
      theirs,
    }
    const spelling = mergeSpelling(parses, parse)

    function merge(onConflict: OnConflict): void {
      withMerging(before, onConflict, (merging) => {
        const { equivalence } = merging
        const placeOf = changeInto(equivalence, tr, withChanges(merging, before, parses))
        if (!selection || !(tr instanceof Transaction)) return
        if (placeOf) keepEmptyBlock(equivalence, tr, selection, placeOf)
        keepTypedSpace(tr, selection)
      })
    }
    merge(noting)
    const after = tr.doc

    function narrowConflicts(): void {
      const lost = conflicts.filter((own) => own.answer === own.theirs && narrowed(own) !== own.theirs)
      if (lost.length === 0 || tr.doc !== after) return
      for (const own of lost) own.answer = narrowed(own)
      const answers = [...conflicts]
      withMerging(
        before,
        () => answers.shift()?.answer,
        (merging) => changeInto(merging.equivalence, tr, withChanges(merging, before, parses)),
      )
    }
    if (tr instanceof Transaction) {
      withRevert(tr, reverter(callbacks.onUndoConflict), received)
      withReceipt(tr, {
        saveBefore: (doc) =>
          doc === before ? saved : saveAgainst(codec, doc, sourceFor(doc, latest, formerTexts.get(doc)), quiet),
        addTo: (text) => mergeSpelling({ base: parses.mine, mine: parse(text), theirs: spelling }, parse).text,
        narrowConflicts,
      })
      if (isProposal(tr)) narrowConflicts()
    }
    return () => {
      source = spelling
      // The document may be saved before any state has it.
      if (tr.docChanged) noteTime(tr.doc)
      const left = new Set(tr.doc.children)
      last =
        before === tr.doc
          ? undefined
          : { before, removed: before.children.filter((node) => !left.has(node)), text: saved }
    }
  }

  return {
    text,
    doc: codec.shape.hosted(source.doc),
    save(doc, writeOptions = {}) {
      checkDocument(codec, "A save", doc)
      const saved = saveAgainst(codec, doc, sourceFor(doc, source), combine(own, writeOptions))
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
