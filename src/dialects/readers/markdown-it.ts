import { autolinks, entities, type Feature, reserved } from "../../syntax/index.ts"
import { attributeLine, OTHER_BRACE } from "../attributes.ts"
import { BODY, isPlainUrl, TEXT } from "./shared.ts"

/** The smileys that markdown-it-emoji draws, such as `:)` and `<3`. A name in colons is meant as an emoji, and stays. */
const SMILEY =
  /(?:^|[^\p{L}\p{N}]|\b[oO0])(:)["',]?-?[()/*|@$DoOpPsSzZ](?![\p{L}\p{N}])|(?:^|[^\p{L}\p{N}])(?:(;)-?\)|[xX8B](-)\)|(<)[/\\]?3)/u

/** It links an address only if it knows its top-level domain, and no URL without a scheme. */
const NEEDS_ANGLES = /^www|^[^/]+@(?!.*\.(?:com|org|net|edu|gov)$)/i

/** VitePress's markdown-it. */
export const markdownIt: Feature = [
  attributeLine(),
  // Attributes stand at the end of a line, or directly after a span. A snippet's lines and a title's flag are meant.
  reserved(new RegExp(`^<<< .*|${OTHER_BRACE}(?=.{0,300}\\}$)|[*_~\`)>]${OTHER_BRACE}(?=.{0,300}\\})`, "mu"), BODY),
  reserved(new RegExp(`(?!\\{[a-z-]{2,}\\})${OTHER_BRACE}(?=.{0,300}\\}$)`, "u"), ["title"]),
  reserved(SMILEY, TEXT),
  entities("&"),
  autolinks({ bare: (url, before, after) => !NEEDS_ANGLES.test(url) && isPlainUrl(url, before, after) }),
]
