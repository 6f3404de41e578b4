// A stream shows a text in the editor while it arrives:
//
// 1. `chunks.ts` takes the chunks, and asks for a frame whenever the browser is about to draw.
// 2. A frame is the document for the text so far. `preview/` hides its unfinished syntax, and `window.ts` keeps the parse short.
// 3. `region.ts` applies the edits between two frames to the editor, in which others may be typing.
//
// Frames may guess wrong. The last one is a parse of the whole text, and correctness rests on that.

import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import { type Codec, checkDocument, combine, internalsOf } from "../codec.ts"
import { MarkdownError } from "../errors.ts"
import type { Labels } from "../grammar/labels.ts"
import { checkSize } from "../parse/budget.ts"
import type { ParseOptions } from "../parse/options.ts"
import type { Parsed } from "../parse/parser.ts"
import { cleanText } from "../parse/source.ts"
import { type Chunks, consume, sourceOf } from "./chunks.ts"
import { holding, inShape, literalFrames } from "./frames.ts"
import { createRegion } from "./region.ts"
import { createGrowingReader } from "./window.ts"

export interface StreamOptions extends ParseOptions {
  /** Ends the stream. What has arrived stays. */
  signal?: AbortSignal
}

/** Half a line end or half a character, whose other half may be in the next chunk. */
const HALF = /[\r\ud800-\udbff]$/

/** The parse of as many chunks as are within the limits. */
function longestParse(chunks: readonly string[], read: (text: string) => Parsed): Parsed {
  let [best, low, high] = [read(""), 0, chunks.length]
  for (let count = high; low < high; count = Math.ceil((low + high) / 2)) {
    try {
      best = read(chunks.slice(0, count).join(""))
      low = count
    } catch (error) {
      if (!(error instanceof MarkdownError)) throw error
      high = count - 1
    }
  }
  return best
}

/** Replaces the selection with a text as it arrives. */
export async function stream(codec: Codec, view: EditorView, given: Chunks, own: StreamOptions = {}): Promise<void> {
  const internals = internalsOf(codec)
  checkDocument(internals, "stream", view?.state?.doc)
  const { parse, shape } = internals
  const options = combine<StreamOptions>(internals.defaults, own)
  const quietly = (text: string, labels?: Labels): Parsed =>
    parse(text, { ...options, strict: false, onLoss: undefined }, labels)
  const empty = shape.hostedSiblings(quietly("").doc)
  const region = createRegion(view, empty)
  const { $from, $to } = view.state.selection
  const isLiteral = $from.parent.type.spec.code && $from.sameParent($to)
  const frameAfter = isLiteral ? literalFrames(empty) : inShape(shape, createGrowingReader(quietly))
  const chunks: string[] = []
  let [length, unshown, hasStarted] = [0, "", false]

  const failure = await consume(sourceOf(given), {
    signal: options.signal,
    isGone: () => view.isDestroyed,
    take(chunk) {
      checkSize({ length: length + chunk.length }, options.limits ?? {})
      chunks.push(chunk)
      length += chunk.length
      unshown += chunk
    },
    flush() {
      const half = HALF.exec(unshown)?.[0] ?? ""
      const { bom, clean } = cleanText(unshown.slice(0, unshown.length - half.length))
      // Only at the very start is U+FEFF a byte-order mark.
      const frame = frameAfter(length > unshown.length ? bom + clean : clean)
      unshown = half
      // The selection stays until there is something to take its place.
      hasStarted ||= !frame.whole().eq(empty)
      if (hasStarted) region.show(frame)
    },
  })

  let doc: Node | undefined
  try {
    const text = chunks.join("")
    doc = isLiteral ? holding(empty, cleanText(text).clean) : shape.hostedSiblings(parse(text, options).doc)
  } catch (error) {
    // What is wrong with a text that was cut short matters less than why it was.
    if (!(error instanceof MarkdownError) || !(failure || view.isDestroyed)) throw error
  } finally {
    const last = doc ?? shape.hostedSiblings(longestParse(chunks, quietly).doc)
    if (!view.isDestroyed) {
      if (hasStarted || !failure || !last.eq(empty)) region.show({ whole: () => last })
      region.close()
    }
  }
  if (failure) throw failure.reason
}
