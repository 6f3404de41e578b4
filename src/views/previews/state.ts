import type { Node } from "prosemirror-model"
import type { EditorState, Selection, Transaction } from "prosemirror-state"
import type { DecorationSet } from "prosemirror-view"
import { isOwnAction, mappingOf } from "../../host/history.ts"
import { firstTagState, nextTagState, type TagOptions, type TagState } from "../tags/state.ts"
import { selectionDecorations } from "./entered.ts"

export interface Flags {
  /** A caret that nobody has put there, such as the first one in a document's logo, has not entered. */
  isAwake: boolean
  /**
   * An input method is at work, so the decorations stay as they are. Its composition would break if its block got another
   * wrapper. Chromium also keeps its place by counting the visible text.
   */
  isComposing: boolean
}

export interface PreviewState extends Flags {
  tags: TagState
  decorations: DecorationSet
}

export interface StateOptions extends TagOptions {
  hasPreview(node: Node): boolean
}

export function firstState(doc: Node, selection: Selection, options: StateOptions): PreviewState {
  const tags = firstTagState(doc, selection, options)
  return { isAwake: false, isComposing: false, tags, decorations: tags.decorations }
}

/** A block that a deletion has joined with another has lost its decorations, and still has to show the caret. */
function keptStill(old: DecorationSet, tr: Transaction, { hasPreview }: StateOptions): DecorationSet {
  const mapped = old.map(mappingOf(tr), tr.doc)
  const { head, $head } = tr.selection
  const isHidden = hasPreview($head.parent) && mapped.find(head, head, ({ showsSource }) => showsSource).length === 0
  return isHidden ? mapped.add(tr.doc, selectionDecorations(tr.selection, hasPreview)) : mapped
}

export function nextState(
  old: PreviewState,
  tr: Transaction,
  before: EditorState,
  told: Partial<Flags> | undefined,
  options: StateOptions,
): PreviewState {
  const { isAwake = old.isAwake || (tr.selectionSet && isOwnAction(tr, before)), isComposing = old.isComposing } =
    told ?? {}
  const tags = nextTagState(old.tags, tr, isAwake, options)
  const decorations = isComposing
    ? keptStill(old.decorations, tr, options)
    : tags.decorations.add(tr.doc, isAwake ? selectionDecorations(tr.selection, options.hasPreview) : [])
  return { isAwake, isComposing, tags, decorations }
}
