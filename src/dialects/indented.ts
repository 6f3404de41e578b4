// Lines with indented ones under them, which CommonMark would take for code, or for blocks of their own.

import { type Definition, rawBlock } from "../syntax/index.ts"

/** Keeps as written what a pattern with the `y` flag matches at an opener. */
export const keptLines = (opener: string, lines: RegExp, needsNode = true): Definition =>
  rawBlock(opener, "", {
    node: ["template"],
    whole: true,
    needsNode,
    search: (text) => (at) => {
      lines.lastIndex = at
      return lines.test(text) ? lines.lastIndex : -1
    },
  })

const BLANK_LINES = String.raw`(?:\n[ \t]*){1,9}\n`

/** A definition of a definition list that holds more than a paragraph. Link definitions after it are no part of it. */
export function longDefinition(indent: number): Definition {
  const margin = String.raw`(?: {${indent},}|\t+)(?!\[[^\]]{1,999}\]:)`
  const wrapped = String.raw`(?:\n(?!: )[ \t]*\S.*){0,99}?`
  const block = String.raw`(?:${BLANK_LINES}${margin}\S|\n${margin}(?:[>|]|\x60{3}|(?:[-+*]|\d+[.)]) )).*`
  return keptLines(
    ": ",
    new RegExp(String.raw`.+${wrapped}${block}(?:(?:${BLANK_LINES}|\n)${margin}\S.*){0,9999}`, "y"),
  )
}

/** An HTML block that goes on, indented, after a blank line. Before CommonMark that did not end it. */
export function indentedHtml(): Definition {
  const start = String.raw`<(?:\/?(?:div|p|table|t[rdh]|[uod]l|li|section|figure|details|blockquote|h\d)\b.*|[^<>]+>[ \t]*)`
  const lines = String.raw`(?:\n[ \t]*\S.*){0,999}`
  return keptLines(
    "<",
    new RegExp(String.raw`${start}${lines}(?:${BLANK_LINES}(?: {4}|\t)[ \t]*\S.*${lines}){1,999}`, "y"),
  )
}
