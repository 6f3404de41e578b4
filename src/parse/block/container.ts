import type { SyntaxTable } from "../../syntax/table.ts"
import { spendWork } from "../budget.ts"
import { matchMarker } from "./cursor.ts"
import { buildContainer } from "./nodes.ts"
import { type BlockKind, blockKind, finishLine, type Open, openBlock, type Pass } from "./pass.ts"

const OPENER = /(:{3,})[ \t]*([^\s:]\S*)[ \t]*(?=\n|$)/y
const CLOSER = /(:{3,})[ \t]*(?=\n|$)/y

/** Whether a line of colons belongs to a block inside the container. More than three set its own closer apart. */
function isInner(pass: Pass, { marker }: Open, colons: string): boolean {
  const inside = pass.stack.slice(pass.matched + 1)
  const items = inside.filter(({ kind }) => kind.holds === "blocks")
  const reachesFence =
    inside.at(-1)?.kind.name === "fence" &&
    items.every(({ kind }) => kind.name === "listItem" || kind.name === "container") &&
    items.reduce((columns, { indent }) => columns + indent, 0) <= pass.indent
  if (marker.length === 3 && reachesFence) return true
  const inner = pass.indent > 0 ? inside.find(({ kind }) => kind.name === "container") : inside[0]
  return (
    inner?.kind.name === "container" && marker.length <= inner.marker.length && inner.marker.length <= colons.length
  )
}

/** Blocks between `:::name` and `:::`. */
export function customContainer(types: SyntaxTable["containers"]): BlockKind {
  const container: BlockKind = blockKind({
    name: "container",
    holds: "blocks",
    firsts: ":",
    start(pass) {
      const [, colons = "", name = ""] = matchMarker(pass, OPENER) ?? []
      if (!types.has(name)) return false
      openBlock(pass, container, name).marker = colons
      return finishLine(pass)
    },
    continues(pass, open) {
      // It has no prefix, so any line goes through all that are open.
      spendWork(pass.budget, 1, pass.at)
      const colons = pass.text[pass.start] === ":" && matchMarker(pass, CLOSER)?.[1]
      return colons && colons.length >= open.marker.length && !isInner(pass, open, colons) ? "ended" : true
    },
    build: (reader, block) => buildContainer(reader, block, types.get(block.info)),
  })
  return container
}
