import { autolinks, classicMarkdown, entities, type Feature, reserved } from "../../syntax/index.ts"
import { OTHER_BRACE_OR_COLON } from "../attributes.ts"
import { indentedHtml, longDefinition } from "../indented.ts"
import { BODY, colonAfterBreak, LINES } from "./shared.ts"

/** MkDocs's Python-Markdown, with pymdown-extensions. */
export const pythonMarkdown: Feature = [
  longDefinition(4),
  colonAfterBreak(),
  indentedHtml(),
  classicMarkdown(),
  // A code span may run from one cell into the next.
  reserved(/`/, ["cell", "link"]),
  // Attributes end a heading or cell, have a line of their own, or stand directly after a span.
  reserved(new RegExp(`(?:^| )${OTHER_BRACE_OR_COLON}[^}]{0,300}\\}$`, "u"), ["heading", "cell"]),
  reserved(
    new RegExp(`\\n${OTHER_BRACE_OR_COLON}[^}]{0,300}\\}$|[*_\`)]${OTHER_BRACE_OR_COLON}[^{}%]{0,300}\\}`, "u"),
    BODY,
  ),
  // A backslash escapes a space too.
  reserved(/<(?=[a-z/!?])|\\(?=\s|$)/i, BODY),
  // Emphasis asks for less than in CommonMark. `*[HTML]:` defines an abbreviation.
  reserved(/^\*\[.+\] ?:|(\*)(?=\S)|\S(\*)|(~)(?=[^~\n]*~)/m, BODY),
  // Hashes and exclamation marks need no space.
  reserved(/^(?:#|!!!(?=\S))/m, LINES),
  reserved(/#$/, ["heading"]),
  // A quotation mark in a destination starts its title.
  reserved(/["']/, ["link"]),
  entities("\"$%&',/:;<=?@^|~"),
  autolinks({ bare: () => false, angle: (url) => /^(?:(?:ht|f)tps?:\/\/|[^:]+@)/.test(url) }),
]
