import { canSplit } from "prosemirror-transform"
import type { Conversion, Site } from "../setup.ts"
import { setType, type Target } from "./target.ts"

const FENCES = /^ *(?:`{3,}|~{3,})/gm

/** All that follows the fence is its info string, such as `sh [npm]`. */
export function openFence(target: Target): boolean {
  const { marker, roles } = target
  const language = marker
    .textBetween(0, marker.size)
    .replace(/^[`~]+/, "")
    .replaceAll("\u00a0", " ")
    .trim()
  // Markers that have converted are no longer in the text.
  const isIntact = marker.childCount === 1 && marker.child(0).isText
  return isIntact && setType(target, roles.nodes.codeBlock, language ? { language } : {})
}

/** A fence alone on the last line of a code block, when Enter is pressed after it. */
export function closingFenceConversion({ setup, $caret, text, caret, base, rules }: Site): Conversion | null {
  const { parent, parentOffset } = $caret
  const { paragraph, frontMatter, htmlBlock } = setup.roles.nodes
  if (!paragraph || rules.closingFence === false || parentOffset < parent.content.size) return null
  if (parent.type === frontMatter || parent.type === htmlBlock) return null
  const line = { from: text.lastIndexOf("\n") + 1, to: caret }
  if (!/^(?:`{3,}|~{3,})$/.test(text.slice(line.from).trim())) return null
  // In code that is about Markdown, the fence may close one that the code has opened.
  if ((parent.textContent.match(FENCES)?.length ?? 0) % 2 === 0) return null

  const end = base + Math.max(0, line.from - 1)
  const after = [{ type: paragraph }]
  return {
    literal: [line],
    apply: (tr) => canSplit(tr.delete(end, $caret.pos).doc, end, 1, after) && tr.split(end, 1, after).docChanged,
  }
}
