// What a node of tags shows while the caret is elsewhere: its content, with a label or a mark for what has no look.

import type { Node } from "prosemirror-model"
import type { EditorView } from "prosemirror-view"
import { type Tag, tagsIn } from "../../host/tags/tags.ts"
import { element, label } from "../dom.ts"
import { GITHUB_TAGS } from "./elements.ts"
import type { Setting } from "./layout.ts"

type Shown = globalThis.Node | string

function nameLabel(view: EditorView, { name, props }: Tag): HTMLElement {
  const shownProps = props.replace(/\s+/g, " ").trim()
  const own = element(view, "small", { className: "markdown-tag-label" }, element(view, "b", {}, name || "<>"))
  if (shownProps) own.append(` ${shownProps}`)
  return own
}

/** The tags that stand in no other element of their node, less the elements that go on in other nodes. */
function outermost(tags: readonly Tag[], { parted, unpaired }: Setting): Set<Tag> {
  const found = new Set<Tag>()
  let depth = 0
  for (const tag of tags) {
    if (depth === 0) found.add(tag)
    if (!parted.includes(tag.from) && !unpaired.includes(tag.from))
      depth = Math.max(0, depth + Number(tag.kind === "start") - Number(tag.kind === "end"))
  }
  return found
}

/** `isRendered` says that a renderer shows the tags which GitHub knows, and drops the others. */
function labelsOf(view: EditorView, node: Node, setting: Setting, isRendered: boolean): Map<Tag, HTMLElement> {
  const tags = tagsIn(node).filter(({ from }) => from >= setting.shownFrom)
  const outer = outermost(tags, setting)
  const labels = new Map<Tag, HTMLElement>()
  for (const tag of tags) {
    const isNamed = setting.parted.includes(tag.from)
      ? setting.frames.includes(tag.from)
      : !isRendered || (outer.has(tag) && !GITHUB_TAGS.includes(tag.name))
    if (setting.unpaired.includes(tag.from)) labels.set(tag, label(view, tag.text, "markdown-unpaired"))
    else if (isNamed && (tag.kind === "start" || tag.kind === "whole")) labels.set(tag, nameLabel(view, tag))
  }
  return labels
}

/** Each tag of a node, with the text before it. The last text has no tag after it. */
function runsOf(node: Node, source: string, { shownFrom }: Setting): { text: string; tag?: Tag }[] {
  const tags = tagsIn(node).filter(({ from }) => from >= shownFrom)
  return [...tags, undefined].map((tag, index) => ({
    text: source.slice(tags[index - 1]?.to ?? shownFrom, tag?.from).trim(),
    tag,
  }))
}

/** With no renderer, the text between the tags stands as it is written. */
function asWritten(view: EditorView, node: Node, source: string, setting: Setting): Shown[] {
  const labels = labelsOf(view, node, setting, false)
  return runsOf(node, source, setting).flatMap(({ text, tag }) => [
    ...(text ? [element(view, "span", { className: "markdown-tag-text" }, text)] : []),
    ...[tag && labels.get(tag)].filter((own) => own !== undefined),
  ])
}

/** The labels of the tags before the first text stand before the renderer's result, and the others after it. */
function aroundRendered(view: EditorView, node: Node, source: string, setting: Setting, result: Shown | null): Shown[] {
  const labels = [...labelsOf(view, node, setting, true)]
  const firstText = runsOf(node, source, setting).find(({ text }) => text)
  const count = labels.filter(([{ from }]) => from < (firstText?.tag?.from ?? source.length)).length
  const shown: Shown[] = labels.map(([, own]) => own)
  if (result) shown.splice(count, 0, result)
  return shown
}

/** A tag that acts through its partner takes next to no room. What else shows nothing, such as a comment, is a small mark. */
function markOf(view: EditorView, node: Node, source: string, { parted, isEmpty }: Setting): HTMLElement {
  const className = parted.length > 0 && !isEmpty ? "markdown-tag" : "markdown-tag-mark"
  const own = element(view, "span", { className, title: source })
  own.dataset.tag = tagsIn(node).find(({ kind }) => kind !== "end")?.name ?? ""
  return own
}

/** The `<details>` that a node leaves open is its last. With no summary to show, the browser gives it a word of its own. */
function markControl(view: EditorView, shown: DocumentFragment): void {
  const details = [...shown.querySelectorAll("details")].at(-1) ?? shown.appendChild(element(view, "details", {}))
  details.classList.add("markdown-fold")
}

/** `result` is `null` if the renderer has shown nothing, and `undefined` if there is no renderer. */
export function tagPreview(
  view: EditorView,
  node: Node,
  source: string,
  setting: Setting,
  result: Shown | null | undefined,
): DocumentFragment {
  const shown = view.dom.ownerDocument.createDocumentFragment()
  const parts =
    result === undefined ? asWritten(view, node, source, setting) : aroundRendered(view, node, source, setting, result)
  for (const part of parts) shown.append(part)
  if (setting.isControl) markControl(view, shown)
  if (!shown.hasChildNodes()) shown.append(markOf(view, node, source, setting))
  // A component with both of its tags in this node has no wrapper to be its frame.
  const isOwnFrame =
    node.isBlock && setting.parted.length === 0 && shown.firstElementChild?.matches(".markdown-tag-label")
  if (isOwnFrame) {
    const frame = element(view, "div", { className: "markdown-frame" }, shown)
    frame.dataset.edges = "start end"
    shown.append(frame)
  }
  return shown
}
