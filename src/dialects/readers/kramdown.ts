import { autolinks, classicMarkdown, entities, type Feature, reserved } from "../../syntax/index.ts"
import { attributeLine } from "../attributes.ts"
import { indentedHtml, longDefinition } from "../indented.ts"
import { colonAfterBreak, LINES, TEXT } from "./shared.ts"

/** Jekyll's kramdown. */
export const kramdown: Feature = [
  attributeLine(),
  longDefinition(2),
  colonAfterBreak(),
  indentedHtml(),
  classicMarkdown(),
  // A code span may run from one cell into the next.
  reserved(/`/, ["cell", "link"]),
  // Two angle brackets are a guillemet, and four markers are emphasis.
  reserved(/<(?=[a-z/!?<])|>(?=>)|\*{4}|_{4}/i, TEXT),
  // Any line with a pipe is a table's row. One with a pipe at both ends is meant as one.
  reserved(/^\|[^\w\n]*\w.*\|$|(\|)/m, LINES),
  // A row of such cells is a rule between rows.
  reserved(/^[-=+: ]+$/, ["cell"]),
  // A lone caret ends a block.
  reserved(/^\^$/m, LINES),
  // A quotation mark in a destination starts its title.
  reserved(/["|]/, ["link"]),
  entities("%&,/;<=?@^~"),
  autolinks({ bare: () => false, angle: (url) => /^(?:https?:|ftps?:|mailto:|[\w.-]+@)/.test(url) }),
]
