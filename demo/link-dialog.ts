import { visit } from "prosemirror-live-markdown"
import type { Attrs } from "prosemirror-model"
import type { EditorState } from "prosemirror-state"
import type { EditorView } from "prosemirror-view"
import { isSafeUrl } from "../src/grammar/urls.ts"
import { byId } from "./dom.ts"
import { schema } from "./markdown.ts"

/** The link around the selection, or else the selection. */
function targetOf({ doc, selection }: EditorState): { from: number; to: number; attrs?: Attrs } {
  let target = { from: selection.from, to: selection.to }
  visit(doc, {
    enter(element) {
      const surrounds = element.from <= selection.from && selection.to <= element.to
      if (surrounds && element.type === "link") target = element
      return surrounds
    },
  })
  return target
}

export function editLink(view: EditorView): void {
  const dialog = byId("link-dialog", HTMLDialogElement)
  const [href, title] = [byId("link-href", HTMLInputElement), byId("link-label", HTMLInputElement)]
  const remove = byId("link-remove", HTMLButtonElement)
  const { from, to, attrs } = targetOf(view.state)
  href.value = attrs?.href ?? ""
  title.value = attrs?.title ?? ""
  remove.hidden = !attrs

  const validate = (): void =>
    href.setCustomValidity(
      isSafeUrl(href.value, "link") ? "" : "This address could run a script, so it cannot be a link.",
    )
  href.oninput = validate
  validate()
  byId("link-cancel", HTMLButtonElement).onclick = () => dialog.close()
  remove.onclick = () => {
    view.dispatch(view.state.tr.removeMark(from, to, schema.marks.link))
    dialog.close()
  }
  byId("link-form", HTMLFormElement).onsubmit = (event) => {
    event.preventDefault()
    const link = schema.mark("link", { href: href.value, title: title.value || null })
    const { tr } = view.state
    view.dispatch(
      from < to ? tr.addMark(from, to, link) : tr.replaceSelectionWith(schema.text(href.value, [link]), false),
    )
    dialog.close()
  }
}
