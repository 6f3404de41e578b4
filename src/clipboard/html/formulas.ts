// A rendered formula is on a page two or three times: as glyphs, as MathML, and perhaps as TeX.

import type { Node } from "prosemirror-model"
import type { RawSyntax } from "../../syntax/raw.ts"
import { rawNode } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { known, MATHJAX_2_SCRIPT, selectorOf } from "./apps.ts"
import { elementOf, removeAll } from "./elements.ts"
import { texOfMathMl } from "./mathml.ts"

const STRUCTURES = "mfrac, msqrt, mroot, msub, msup, msubsup, munder, mover, munderover, mtable"

function texOf(formula: Element): string | undefined {
  const find = (selector: string): Element | null =>
    formula.matches(selector) ? formula : formula.querySelector(selector)
  const tex =
    find(selectorOf("tex"))?.textContent ??
    known("texAttribute").flatMap((name) => find(`[${name}]`)?.getAttribute(name) ?? [])[0]
  // Without any of these, its text says all.
  const math = formula.querySelector(STRUCTURES)?.closest("math")
  return tex?.trim() ?? (math ? texOfMathMl(math) : undefined)
}

function nodeFor({ raws, rawBlocks }: SyntaxTable, tex: string, isDisplayed: boolean): Node | undefined {
  const find = (syntaxes: readonly RawSyntax[], openers: string[]): RawSyntax | undefined =>
    syntaxes.find(({ opener, node }) => node && openers.includes(opener))
  const block = isDisplayed ? find(rawBlocks, ["$$", "\\["]) : undefined
  if (block?.node)
    return rawNode(block.node, block, { opener: `${block.opener}\n`, text: tex, closer: `\n${block.closer}` })
  const inline = find(raws, ["$", "\\("])
  return inline?.node && rawNode(inline.node, inline, { ...inline, text: tex.replace(/\s+/g, " ") })
}

/** Makes each formula the schema's node, or else its TeX, or else its text. */
export function mendFormulas(table: SyntaxTable, root: DocumentFragment): void {
  // MathJax 2 puts its glyphs before the script that has the TeX.
  for (const script of root.querySelectorAll(MATHJAX_2_SCRIPT))
    while (script.previousElementSibling?.className.includes("MathJax")) script.previousElementSibling.remove()
  const displayed = selectorOf("displayed")
  for (const formula of root.querySelectorAll(selectorOf("formula"))) {
    if (!root.contains(formula)) continue
    const tex = texOf(formula)
    const node = tex && nodeFor(table, tex, formula.matches(displayed) || formula.querySelector(displayed) !== null)
    removeAll(formula, "annotation, annotation-xml")
    formula.replaceWith(
      node ? elementOf(node, root) : (tex ?? (formula.querySelector("math") ?? formula).textContent ?? ""),
    )
  }
}
