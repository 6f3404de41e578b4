import type { Node } from "prosemirror-model"
import { charBefore, isWord } from "../../grammar/characters.ts"
import { SEPARATOR } from "../../grammar/html.ts"
import { nextToken } from "../../syntax/search.ts"
import type { TokenSyntax } from "../../syntax/table.ts"
import type { Draft } from "./draft.ts"
import { addAsText } from "./links-and-html.ts"
import { createPart, type Part, textFrom } from "./parts.ts"
import { add } from "./white-space.ts"

export function addToken(draft: Draft, node: Node, first: TokenSyntax): void {
  // Several fixed tokens may stand for one type, with different attributes.
  const standsFor = ({ node: type, fixed, pattern, attrs }: TokenSyntax): boolean => {
    pattern.lastIndex = 0
    const match = type === node.type && fixed && pattern.exec(fixed)
    return Boolean(match && node.type.create(attrs(match), null, node.marks).eq(node))
  }
  const token = draft.writer.table.tokens.find(standsFor) ?? first
  const text = token.fixed ?? token.write?.(node) ?? ""
  if (readsBack(token, text, "") && !/[\r\n]/.test(text)) add(draft, "syntax", text).token = token
  else addAsText(draft, node, node.type.name, text, `${node.type.name}, which its pattern does not match`)
}

export function readsBack(token: TokenSyntax, text: string, following: string): boolean {
  const match = nextToken(token, text + following, 0)
  return match?.index === 0 && match[0] === text
}

/** Keeps a token apart from a word before it, and from whatever its pattern would go on to match. */
export function separateTokens(parts: readonly Part[]): Part[] {
  const separator = createPart("syntax", SEPARATOR)
  return parts.flatMap((part, index) => {
    const { token, text } = part
    if (!token) return part
    const previous = parts[index - 1]?.text ?? ""
    const before = !token.fixed && isWord(charBefore(previous, previous.length)) ? [separator] : []
    return [...before, part, ...(readsBack(token, text, textFrom(parts, index + 1)) ? [] : [separator])]
  })
}
