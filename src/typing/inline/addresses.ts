// A link whose text is its address would lead to the old one once a typo in it is fixed.

import type { Mark, MarkType, ResolvedPos } from "prosemirror-model"
import type { EditorState, Transaction } from "prosemirror-state"
import { ReplaceStep } from "prosemirror-transform"
import { bareHref } from "../../grammar/bare-links.ts"
import { OPAQUE } from "../../grammar/characters.ts"
import { isOwnAction, isUndoOrRedo } from "../../host/history.ts"
import { allowsUrl, urlOf } from "../../host/urls.ts"
import type { Range } from "../../matcher/scope.ts"
import type { Setup } from "../setup.ts"

/** What lengthens an address. Punctuation alone belongs to the sentence. */
const CONTINUATION = /^[\w./?=&#%+:@-]*$/
const ALPHANUMERIC_END = /[a-z\d]$/i

/** The linked text that a position is in, or is parted from only by what may lengthen it. */
function linkAt($pos: ResolvedPos, link: MarkType): (Range & { mark: Mark; text: string }) | null {
  const { parent, textOffset } = $pos
  const own = $pos.index() - (textOffset > 0 ? 0 : 1)
  for (let index = own; index >= Math.max(0, own - 1); index--) {
    const { text = "", marks } = parent.child(index)
    const mark = link.isInSet(marks)
    if (mark) {
      const from = $pos.posAtIndex(index)
      return { from, to: from + text.length, mark, text }
    }
    if (own === 0 || !CONTINUATION.test(text.slice(0, textOffset || undefined))) break
  }
  return null
}

/** Keeps the destination of such a link the same as its text, for as long as that is an address. */
export function followAddress({ roles, rules }: Setup, tr: Transaction, state: EditorState): Transaction | null {
  const { link } = roles.marks
  if (!link || rules.editAddress === false || tr.doc !== state.doc) return null
  const [step] = tr.steps
  if (!(step instanceof ReplaceStep) || tr.steps.length > 1 || !isOwnAction(tr, state) || isUndoOrRedo(tr, state))
    return null
  const old = linkAt(tr.before.resolve(step.to), link)
  if (!old || step.from < old.from || bareHref(old.text) !== urlOf(roles, old.mark)) return null
  const to = Math.max(old.to, step.to) + step.slice.size - (step.to - step.from)
  const href = bareHref(tr.doc.textBetween(old.from, to, "\n", OPAQUE))
  const added = step.from >= old.to ? tr.doc.textBetween(old.to, to) : null
  if (added !== null && !(CONTINUATION.test(added) && ALPHANUMERIC_END.test(added))) return null
  if (!href || href === urlOf(roles, old.mark) || !allowsUrl(roles, href, "link")) return null
  return state.tr.addMark(old.from, to, link.create({ ...old.mark.attrs, ...roles.attrs(link, { href }) }))
}
