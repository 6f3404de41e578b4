import type { Schema } from "prosemirror-model"
import type { Plugin } from "prosemirror-state"
import { findRoles } from "../schema/roles.ts"
import { createSyntaxTable } from "../syntax/table.ts"
import { typingPlugin } from "./plugin.ts"
import type { TypingOptions } from "./setup.ts"

export type { TypingOptions }

/** The plugins that turn typed Markdown into marks and blocks. They go before the host's keymaps. */
export function typingPlugins(schema: Schema, options: TypingOptions = {}): Plugin[] {
  const roles = findRoles(schema, options.names)
  return [typingPlugin(roles, createSyntaxTable(roles, options.syntax), options)]
}
