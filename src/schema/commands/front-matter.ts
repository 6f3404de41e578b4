import { Selection } from "prosemirror-state"
import { frontMatterTypes } from "../../host/front-matter.ts"
import type { Action } from "./action.ts"

export const addFrontMatter: Action = ({ roles, table }, tr) => {
  const types = frontMatterTypes(roles, table.rawBlocks)
  const [type] = types
  if (!type || types.some((one) => one === tr.doc.firstChild?.type) || !tr.doc.canReplaceWith(0, 0, type)) return false
  tr.insert(0, type.create()).setSelection(Selection.atStart(tr.doc))
  return true
}
