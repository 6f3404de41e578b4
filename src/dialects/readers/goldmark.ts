import { autolinks, type Feature, reserved } from "../../syntax/index.ts"
import { attributeLine, OTHER_BRACE } from "../attributes.ts"
import { longDefinition } from "../indented.ts"
import { colonAfterBreak, isPlainUrl, TEXT } from "./shared.ts"

/** `localhost` is no such host. */
const HAS_DOMAIN = /^(?:https?:\/\/|www\.|[^/@]+@)[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?![\w.-])/

/** Hugo's Goldmark. */
export const goldmark: Feature = [
  attributeLine(),
  longDefinition(2),
  colonAfterBreak(),
  reserved(new RegExp(`${OTHER_BRACE}(?=.{0,300}\\}$)`, "u"), ["heading"]),
  reserved(new RegExp(`^${OTHER_BRACE}(?=.{0,300}\\}$)`, "mu"), ["paragraph", "item"]),
  // Two angle brackets are a guillemet.
  reserved(/<(?=<)|>(?=>)/, TEXT),
  autolinks({ bare: (url, before, after) => HAS_DOMAIN.test(url) && isPlainUrl(url, before, after) }),
]
