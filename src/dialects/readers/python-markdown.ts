import { autolinks, entities, type Feature, reserved, type TextPlace } from "../../syntax/index.ts"
import { OTHER_BRACE } from "../attributes.ts"
import { LINES } from "./shared.ts"

const BODY: readonly TextPlace[] = ["paragraph", "item", "heading", "cell"]

/** MkDocs's Python-Markdown, with pymdown-extensions. */
export const pythonMarkdown: Feature = [
  // Attributes end a heading or cell, have a line of their own, or stand directly after a span.
  reserved(new RegExp(`(?:^| )${OTHER_BRACE}[^}]*\\}$`, "u"), ["heading", "cell"]),
  reserved(new RegExp(`\\n${OTHER_BRACE}[^}]*\\}$|[*_\`)]${OTHER_BRACE}[^{}%]*\\}`, "u"), BODY),
  // A backslash escapes a space too.
  reserved(/<(?=[a-z/!?])|\\(?=\s|$)/i, BODY),
  // Emphasis asks for less than in CommonMark. `*[HTML]:` defines an abbreviation.
  reserved(/^\*\[.+\] ?:|(\*)(?=\S)|\S(\*)|(~)(?=.*~)/m, BODY),
  // Hashes and exclamation marks need no space.
  reserved(/^(?:#|!!!(?=\S))/m, LINES),
  reserved(/#$/, ["heading"]),
  entities("\"$%&',/:;<=?@^|~"),
  autolinks({ bare: () => false, angle: (url) => /^(?:(?:ht|f)tps?:\/\/|[^:]+@)/.test(url) }),
]
