// A browser leaves a formula's TeX out of what it copies, since that is not shown. The MathML is all that is left.

const ACCENTS: Record<string, string> = { "^": "hat", "~": "tilde", ˉ: "bar", "‾": "overline", "˙": "dot", "⃗": "vec" }
const FONTS: Record<string, string> = { bold: "mathbf", "double-struck": "mathbb", script: "mathcal" }

const rowsOf = (table: Element): string[] =>
  [...table.children].map((row) => [...row.children].map(texOfMathMl).join(" & "))

/** Symbols stay the Unicode characters that they are, which KaTeX and MathJax both read. */
function tokenOf(token: Element): string {
  const text = (token.textContent ?? "")
    .replace(/[\u2061-\u2064]/g, "")
    .replaceAll("−", "-")
    .replace(/[{}%#&$_]/g, "\\$&")
  const font = FONTS[token.getAttribute("mathvariant") ?? ""]
  if (token.localName === "mtext") return text.trim() ? `\\text{${text}}` : "\\ "
  if (/^[a-z]{2,}$/i.test(text)) return `\\operatorname{${text}}`
  return font ? `\\${font}{${text}}` : text
}

export function texOfMathMl(element: Element): string {
  const parts = [...element.children].map(texOfMathMl)
  const [first = "", second = "", third = ""] = parts
  const base = [...first].length > 1 && !first.startsWith("\\") ? `{${first}}` : first
  switch (element.localName) {
    case "semantics":
      return first
    case "mfrac":
      return `\\frac{${first}}{${second}}`
    case "msqrt":
      return `\\sqrt{${parts.join("")}}`
    case "mroot":
      return `\\sqrt[${second}]{${first}}`
    case "msub":
    case "munder":
      return `${base}_{${second}}`
    case "msup":
      return `${base}^{${second}}`
    case "mover":
      return ACCENTS[second] ? `\\${ACCENTS[second]}{${first}}` : `${base}^{${second}}`
    case "msubsup":
    case "munderover":
      return `${base}_{${second}}^{${third}}`
    case "mtable":
      return `\\begin{matrix}${rowsOf(element).join(" \\\\ ")}\\end{matrix}`
    default:
      return parts.length > 0 ? parts.join("") : tokenOf(element)
  }
}
