import { Schema } from "prosemirror-model"
import { marks } from "./marks.ts"
import { nodes } from "./nodes.ts"

export { insertFootnote, insertFormula, insertFrontMatter, toggleContainer } from "./commands/commands.ts"
export { type EditingOptions, editingPlugins } from "./editing/plugins.ts"
export { addTableColumn, addTableRow, removeTableColumn, removeTableRow } from "./editing/tables.ts"
export { marks, nodes }

/** A schema for all of CommonMark and GFM. It opens the JSON that prosemirror-markdown's schema stores. */
export const schema: Schema = new Schema({ nodes, marks })
