// Whether text in braces can be JavaScript, as MDX and Vue demand.

/** Functions, comments, JSX and template strings. Prose does not look like these. */
const SURELY_CODE =
  /\)\s*=>|\w\s*=>\s*\S|\bfunction\b.*\(|\/\*.*\*\/|\/\/.*\n|<\w.*\/\w*>|`.*\$\{.*`|[(,]\s*\/.+\/\w*\s*[,)]/s
const LITERAL = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`\\]*`|\b\d+(?:\.\d+)?\b/g
const NAME = /[\p{L}_$][\p{L}\d_$]*/gu
const KEYWORDS: Record<string, string> = { typeof: "!", new: "!", await: "!", in: "*", instanceof: "*", as: "*" }

/** The shape of an expression: `x` is a name or a literal, and `()` a group that has been checked. */
const OPERAND = String.raw`(?:[-+!~]!?)?(?:x|\(\))(?:\??\.x|(?:\?\.)?\(\))*`
const CHAIN = String.raw`${OPERAND}(?:(?:[-+*/%|&^]|[<>]=?|[=!]==?|&&|\|\||\?\?)${OPERAND})*`
const VALUE = String.raw`(?:\.{3})?${CHAIN}(?:\?${CHAIN}(?:\?${CHAIN})?(?::${CHAIN})+?)*`
const INNERMOST_GROUP = /\((?!\))((?:[^()[\]{}]|\(\))*)\)|\[((?:[^()[\]{}]|\(\))*)\]|\{((?:[^()[\]{}]|\(\))*)\}/

const isValue = (shape: string): boolean => new RegExp(`^${VALUE}$`).test(shape)

export function isExpression(code: string): boolean {
  if (code.length > 200 || SURELY_CODE.test(code)) return true
  let shape = code
    .replace(LITERAL, " x ")
    .replace(NAME, (name) => (Object.hasOwn(KEYWORDS, name) ? String(KEYWORDS[name]) : "x"))
    .replace(/\s/g, "")
  for (let group = INNERMOST_GROUP.exec(shape); group; group = INNERMOST_GROUP.exec(shape)) {
    const items = (group[1] ?? group[2] ?? group[3]?.replace(/(^|,)x:/g, "$1") ?? "").replace(/(.),$/, "$1")
    if (items && !items.split(",").every(isValue)) return false
    shape = shape.replace(group[0], "()")
  }
  return isValue(shape)
}
