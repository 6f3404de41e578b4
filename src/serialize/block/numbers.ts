// A node's numbers, brought within what Markdown can write.

import type { Node } from "prosemirror-model"
import type { Roles } from "../../host/roles.ts"
import { firstNumber } from "../../host/structure.ts"

export const MAX_NUMBER = 999_999_999

export const listStart = (roles: Roles, list: Node): number => Math.max(0, Math.trunc(firstNumber(roles, list)) || 0)

export const headingLevel = (roles: Roles, heading: Node): number =>
  Math.min(6, Math.max(1, Number(roles.read(heading, "level")) || 1))
