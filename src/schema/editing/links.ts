// A link does not take in the text that is typed after it. Text that corrects its own end has to stay in it all the same.

import type { Mark, MarkType, Node } from "prosemirror-model"
import { type EditorState, Plugin, type Transaction } from "prosemirror-state"
import { ReplaceStep } from "prosemirror-transform"
import { bareHref } from "../../grammar/bare-links.ts"
import { isOwnAction, isUndoOrRedo, mappingOf } from "../../host/history.ts"

/** The text that has been typed as a correction so far. */
interface Correction {
  link: Mark
  from: number
  to: number
  /** How many characters Backspace has taken. Past those, only the word goes on. Over a selection there is no limit. */
  room: number
}

/** The link that all of some text has. */
function linkOver(type: MarkType, doc: Node, from: number, to: number): Mark | undefined {
  const { content } = doc.slice(from, to).content
  const link = type.isInSet(content[0]?.marks ?? [])
  return content.every(({ isText, marks }) => isText && link?.isInSet(marks)) ? link : undefined
}

function afterEdit(
  type: MarkType,
  tr: Transaction,
  { selection }: EditorState,
  last: Correction | null,
): Correction | null {
  const [step] = tr.steps
  if (!(step instanceof ReplaceStep) || tr.steps.length > 1 || tr.getMeta("uiEvent")) return null
  const { from, to, slice } = step
  if (!slice.content.content.every(({ isText }) => isText)) return null
  const end = from + slice.size
  const isDeletion = slice.size === 0
  if (last && last.from <= from && to === last.to) {
    const staysInside =
      isDeletion || end - last.from <= last.room || /^[\p{L}\p{N}\p{M}]+$/u.test(tr.doc.textBetween(from, end))
    return staysInside ? { ...last, to: end } : null
  }
  const link = from < to ? linkOver(type, tr.before, from, to) : undefined
  const hasRest = link?.isInSet(tr.doc.resolve(from).nodeBefore?.marks ?? [])
  // A link whose text is its address follows that text by a rule of its own.
  const isAddress = bareHref(tr.before.nodeAt(from)?.text ?? "") === link?.attrs.href
  if (!link || isAddress || (isDeletion && !hasRest)) return null
  const earlier = last?.link.eq(link) && to === last.from ? last.room : 0
  return { link, from, to: end, room: isDeletion || selection.empty ? earlier + to - from : Number.POSITIVE_INFINITY }
}

/** Another writer may have changed the link, or removed it. */
function afterOthersEdit(type: MarkType, tr: Transaction, last: Correction): Correction | null {
  const mapping = mappingOf(tr)
  const linkAt = (doc: Node, { from, to }: Correction): Mark | undefined =>
    from < to ? linkOver(type, doc, from, to) : type.isInSet(doc.resolve(from).nodeBefore?.marks ?? [])
  const next = { ...last, from: mapping.map(last.from), to: mapping.map(last.to) }
  const link = linkAt(tr.before, last) ? linkAt(tr.doc, next) : last.link
  return link ? { ...next, link } : null
}

export function linkCorrections(type: MarkType): Plugin {
  function linked(state: EditorState): Transaction | null {
    const correction = plugin.getState(state)
    const tr = correction && state.tr.addMark(correction.from, correction.to, correction.link)
    return tr?.docChanged ? tr : null
  }

  const plugin: Plugin<Correction | null> = new Plugin<Correction | null>({
    state: {
      init: () => null,
      apply(tr, last, before) {
        if (isUndoOrRedo(tr, before)) return null
        if (isOwnAction(tr, before) && tr.docChanged) return afterEdit(type, tr, before, last)
        if (!last || !tr.docChanged) return last?.to === tr.selection.head && !tr.storedMarksSet ? last : null
        return afterOthersEdit(type, tr, last)
      },
    },
    // A new mark would break off an input method's text, so that gets it once it is committed.
    appendTransaction: (all, _before, state) =>
      all.some((tr) => tr.getMeta("composition") !== undefined) ? null : linked(state),
    props: {
      handleKeyDown(view, { key }) {
        // At the end of a text block the arrow has nowhere to go, and still ends the correction.
        if (key.startsWith("Arrow") && plugin.getState(view.state)) view.dispatch(view.state.tr.setStoredMarks(null))
      },
      handleDOMEvents: {
        compositionend(view) {
          setTimeout(() => {
            const tr = !view.isDestroyed && !view.composing && linked(view.state)
            if (tr) view.dispatch(tr)
          })
        },
      },
    },
  })
  return plugin
}
