import { baseKeymap, chainCommands, deleteSelection, toggleMark } from "prosemirror-commands"
import { history, redo, undo } from "prosemirror-history"
import { keymap } from "prosemirror-keymap"
import type { Schema } from "prosemirror-model"
import { liftListItem, sinkListItem } from "prosemirror-schema-list"
import type { Command, Plugin } from "prosemirror-state"
import { goToNextCell, tableEditing } from "prosemirror-tables"
import { findRoles, type MarkRole, type Names } from "../../host/roles.ts"
import { insertBreak, leaveHeading, leaveMarks } from "./commands.ts"
import { correctingPlugins } from "./correcting.ts"
import { leaveBlock } from "./edges.ts"
import { joinAtEdge } from "./joins.ts"
import { joiningLists, leaveEmptyItem, splitItem } from "./lists.ts"
import { enterInCell } from "./tables.ts"
import { taskBoxes, toggleTask } from "./tasks.ts"

export interface EditingOptions {
  /** Set to `false` where undo comes from elsewhere, as with Yjs. */
  history?: boolean
  /** The schema's own names for Markdown's roles. */
  names?: Names
}

const MARK_KEYS: Record<string, MarkRole> = {
  "Mod-b": "bold",
  "Mod-i": "italic",
  "Mod-e": "code",
  "Mod-u": "underline",
  "Mod-Shift-x": "strike",
}

/** History, keys and task boxes, for a host that starts from nothing. They go after `markdown.plugins`. */
export function editingPlugins(schema: Schema, options: EditingOptions = {}): Plugin[] {
  const roles = findRoles(schema, options)
  const { listItem, taskItem, table } = roles.nodes
  const items = [listItem, taskItem].filter((type) => type !== undefined)

  const backspace = chainCommands(leaveEmptyItem(roles), joiningLists(roles, deleteSelection), joinAtEdge(roles, -1))
  const keys: Record<string, Command> = {
    Enter: chainCommands(enterInCell, ...items.map((item) => splitItem(roles, item))),
    "Shift-Enter": insertBreak(roles),
    "Mod-Enter": chainCommands(leaveBlock, toggleTask(roles)),
    Tab: chainCommands(goToNextCell(1), ...items.map(sinkListItem)),
    "Shift-Tab": chainCommands(goToNextCell(-1), ...items.map(liftListItem)),
    ArrowLeft: leaveMarks("left"),
    ArrowRight: leaveMarks("right"),
    Backspace: backspace,
    "Shift-Backspace": backspace,
    Delete: chainCommands(joiningLists(roles, deleteSelection), joinAtEdge(roles, 1)),
  }
  for (const [key, role] of Object.entries(MARK_KEYS)) {
    const mark = roles.marks[role]
    if (mark) keys[key] = toggleMark(mark)
  }

  return [
    ...(options.history === false ? [] : [history(), keymap({ "Mod-z": undo, "Mod-Shift-z": redo, "Mod-y": redo })]),
    keymap({ Backspace: leaveHeading(roles), "Shift-Backspace": leaveHeading(roles) }),
    ...correctingPlugins(roles),
    keymap(keys),
    keymap(baseKeymap),
    taskBoxes(roles, items),
    ...(table?.spec.tableRole ? [tableEditing()] : []),
  ]
}
