import { MarkdownError, type Place } from "./errors.ts"

/** Something that the schema or Markdown cannot hold. Reading gives `line` and `column`, writing gives `pos`. */
export interface Loss extends Place {
  /** The role, type or attribute concerned, such as `"table"`, `"strike"` or `"unsafe-url"`. */
  kind: string
  message: string
  /** The position in the document. */
  pos?: number
}

export interface LossOptions {
  /** Called for each loss. The default is one console warning per kind. */
  onLoss?: (loss: Loss) => void
  /** Throw a `MarkdownError` on a loss, and on an unclosed custom marker. */
  strict?: boolean
}

export function warnOncePerKind(): (loss: Loss) => void {
  const warned = new Set<string>()
  return ({ kind, message }) => {
    if (!warned.has(kind)) console.warn(`prosemirror-live-markdown: ${message}`)
    warned.add(kind)
  }
}

export function reportLoss(loss: Loss, { strict, onLoss }: LossOptions): void {
  if (strict) throw new MarkdownError("loss", loss.message, loss)
  onLoss?.(loss)
}
