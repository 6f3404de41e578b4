import { type Feature, plain, raw, rawBlock, reserved } from "../syntax/index.ts"
import { isExpression } from "./expressions.ts"

/** Gives the end of what starts at an offset, or -1. */
type Search = (from: number) => number

/** A bracket, or a comment or string, in which brackets do not count. An apostrophe after a letter starts no string. */
const TOKEN = /[{}]|\/\*|(?:^|\B)'(?:[^'\\\n]|\\.){0,999}'|"(?:[^"\\\n]|\\.){0,999}"|`/g

/** The search for the brace that closes another. Whatever it passes is remembered, so no text is searched twice. */
function braces(text: string): Search {
  const ends = new Map<number, number>()
  const missing = new Set<string>()
  let searchedTo = 0
  return (from) => {
    if (from < searchedTo) return ends.get(from) ?? -1
    const open: number[] = []
    TOKEN.lastIndex = from
    for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
      const closer = token[0] === "/*" ? "*/" : token[0] === "`" && "`"
      const end = closer && !missing.has(closer) ? text.indexOf(closer, TOKEN.lastIndex) : -1
      if (closer && end < 0) missing.add(closer)
      else if (closer) TOKEN.lastIndex = end + closer.length
      else if (token[0] === "{") open.push(token.index)
      else if (token[0] === "}") ends.set(open.pop() as number, TOKEN.lastIndex)
      if (open.length === 0) return TOKEN.lastIndex
    }
    searchedTo = text.length
    return -1
  }
}

const TAG_NAME = /<\/?(?:[A-Za-z_$][\w$.:-]*(?=[\s/>{])|(?=>))/y
const ATTRIBUTE = /\s+|[\w$:.-]+|=\s*(?:"[^"]*"|'[^']*'|(?=\{))/y
const TAG_END = /\/?>/y

function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from
  return pattern.test(text) ? pattern.lastIndex : -1
}

function tags(text: string): Search {
  const brace = braces(text)
  return (from) => {
    for (
      let at = endOf(TAG_NAME, text, from);
      at >= 0;
      at = text[at] === "{" ? brace(at) : endOf(ATTRIBUTE, text, at)
    ) {
      if (text[at] === "/" || text[at] === ">") return endOf(TAG_END, text, at)
    }
    return -1
  }
}

/** The search for a component's tag, or for one with an expression. Any other is HTML. */
function components(text: string): Search {
  const tag = tags(text)
  return (from) => {
    const to = tag(from)
    return to > 0 && /^<\/?(?:[A-Z>]|\w+\.)|\{/.test(text.slice(from, to)) ? to : -1
  }
}

const BLANKS = /[ \t]*/y
const REST_OF_LINE = /.*/y
/** The next line, or an indented one after blank lines. A directive ends it. */
const NEXT_LINE = /\n(?:[ \t]*|(?:[ \t]*\n){1,9}[ \t]{2,})(?=\S)(?!:::)/y
const FENCE = /`{3,}|~{3,}/y

/** A line of tags, and the lines that go on from it. */
function elements(text: string): Search {
  const [component, tag] = [components(text), tags(text)]

  /** Code that is never closed runs to the end. */
  function afterFence(at: number): number {
    const fence = text.slice(at, Math.max(at, endOf(FENCE, text, at)))
    const end = text.indexOf(fence, at + fence.length)
    return end < 0 ? text.trimEnd().length : end
  }

  return (from) => {
    let end = component(from)
    while (end > 0 && (text[endOf(BLANKS, text, end)] ?? "\n") !== "\n") end = tag(endOf(BLANKS, text, end))
    if (end < 0) return -1
    for (let at = endOf(NEXT_LINE, text, endOf(BLANKS, text, end)); at > 0; at = endOf(NEXT_LINE, text, end)) {
      end = endOf(REST_OF_LINE, text, Math.max(tag(at), afterFence(at)))
    }
    return end
  }
}

const STATEMENT =
  /import +(?:['"{*]|[\w$]+(?: *, *[{*]| +from *['"]))|export +(?:[{*]|(?:default|const|let|var|function|async|class)\b)/y
const STATEMENT_END = /\{|\n[ \t]*(?:\n|:::|$)|$/g

/** Imports and exports, up to a blank line outside their braces. */
function statements(text: string): Search {
  const brace = braces(text)
  return (from) => {
    for (let at = endOf(STATEMENT, text, from) < 0 ? -1 : from; at >= 0; ) {
      STATEMENT_END.lastIndex = at
      const { 0: stop, index } = STATEMENT_END.exec(text) as RegExpExecArray
      if (stop !== "{") return index
      at = brace(index)
    }
    return -1
  }
}

/** `List<T>` is a type. A component says more, or has a longer name. */
const isElement = (tag: string): boolean => !/^<[A-Z]>$/.test(tag)

const inline = { node: ["mdx_inline"], whole: true }
const block = { node: ["mdx_block"], whole: true }

/** MDX's imports, exports, JSX and `{expressions}`, kept as written. MDX has no indented code. */
export const mdx: Feature = [
  plain("    "),
  reserved(/^(?:import|export) /, ["paragraph"]),
  raw("{", "}", {
    ...inline,
    inProse: true,
    search: braces,
    reserved: /\{/,
    plausible: (code) => isExpression(code.slice(1, -1)),
  }),
  raw("<", ">", { ...inline, search: components, reserved: /<(?![ \t\n])/, plausible: isElement }),
  rawBlock("{", "}", { ...block, search: braces }),
  rawBlock("<", "/>", { ...block, search: elements, oneLine: true }),
  rawBlock("import ", "}", { ...block, search: statements, oneLine: true }),
  rawBlock("export ", "}", { ...block, search: statements, oneLine: true }),
]
