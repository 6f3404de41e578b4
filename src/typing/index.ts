import type { Schema } from "prosemirror-model"
import type { Plugin } from "prosemirror-state"
import { checkNames, findRoles } from "../host/roles.ts"
import { typingPlugin } from "./plugin/plugin.ts"
import { createTypist } from "./plugin/state.ts"
import { createSetup, type TypingOptions } from "./setup.ts"

export type { TypingOptions }

/** The plugins that turn typed Markdown into marks and blocks. They go before the host's keymaps. */
export function typingPlugins(schema: Schema, options: TypingOptions = {}): Plugin[] {
  const roles = findRoles(schema, options)
  checkNames(roles, options.names)
  return [typingPlugin(createTypist(createSetup(roles, options)))]
}
