// A rendered formula is on a page two or three times: as glyphs, as MathML, and perhaps as TeX.

import type { Node } from "prosemirror-model"
import type { RawSyntax } from "../../syntax/raw.ts"
import { rawNode } from "../../syntax/raw.ts"
import type { SyntaxTable } from "../../syntax/table.ts"
import { elementOf, removeAll } from "./elements.ts"
import { texOfMathMl } from "./mathml.ts"

const SCRIPT = 'script[type^="math/tex"]'
const FORMULAS = `.katex-display, .katex, mjx-container, .mwe-math-element, math-renderer, math, .MathJax, ${SCRIPT}`
const STRUCTURES = "mfrac, msqrt, mroot, msub, msup, msubsup, munder, mover, munderover, mtable"
const DISPLAYED = '.katex-display, [display="block"], [display="true"], [type*="mode=display"]'

function texOf(formula: Element): string | undefined {
  const find = (selector: string): Element | null =>
    formula.matches(selector) ? formula : formula.querySelector(selector)
  const tex =
    find(`annotation[encoding="application/x-tex"], ${SCRIPT}`)?.textContent ??
    find("[data-latex]")?.getAttribute("data-latex") ??
    find("[alttext]")?.getAttribute("alttext")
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
  for (const script of root.querySelectorAll(SCRIPT))
    while (script.previousElementSibling?.className.includes("MathJax")) script.previousElementSibling.remove()
  removeAll(root, ".MathJax_Preview")
  for (const formula of root.querySelectorAll(FORMULAS)) {
    if (!root.contains(formula)) continue
    const tex = texOf(formula)
    const node = tex && nodeFor(table, tex, formula.matches(DISPLAYED) || formula.querySelector(DISPLAYED) !== null)
    removeAll(formula, "annotation, annotation-xml")
    formula.replaceWith(
      node ? elementOf(node, root) : (tex ?? (formula.querySelector("math") ?? formula).textContent ?? ""),
    )
  }
}
