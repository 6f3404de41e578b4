import { type Feature, reserved, type TitledTarget, titled } from "../syntax/index.ts"
import { ATTRIBUTES as LIST } from "./attributes.ts"
import { TEXT } from "./readers/shared.ts"

const target = { node: ["directive"], closer: ":::" }

const NAME = String.raw`(?<fence>:{3,})(?<space>[ \t]*)(?<kind>[\p{L}\p{N}][\p{L}\p{N}_-]*)`
const ATTRIBUTES = String.raw`(?<attributes>\{.{0,999}\})?`

const SPACED = new RegExp(String.raw`${NAME}(?:[ \t]+(?<title>\S(?:.*\S)?))?`, "u")
const BRACKETED = new RegExp(String.raw`${NAME}(?:(?<bracket>\[)(?<title>.{0,999}?)\])?${ATTRIBUTES}`, "u")

/** `usual` has the values for a container that was not read from a text. */
function writer(usual: { space: string; bracket?: string }): TitledTarget["write"] {
  return (values) => {
    const {
      fence = ":::",
      kind = "note",
      space,
      bracket,
      attributes = "",
      title,
    } = values.fence ? values : { ...usual, ...values }
    const name = fence + (space ?? "") + kind
    if (bracket || attributes) return name + (title ? `[${title}]` : "") + attributes
    return title ? `${name} ${title}` : name
  }
}

const write = writer({ space: "", bracket: "[" })

/** `:::name[title]{attrs}` and `:::name Title`. */
export const directives: Feature = [
  titled(SPACED, { ...target, spread: true, write }),
  titled(BRACKETED, { ...target, spread: true, write }),
  // remark-directive takes `:name` in a line for a directive, and `::name` at its start. One with attributes is meant.
  reserved(
    new RegExp(String.raw`::?[a-z][\w-]*(?:\[[^[\]]*\])?\{${LIST}|(:)(?=[^\s\p{P}\p{S}])|^(:)(?=:+[^\s:])`, "mu"),
    TEXT,
  ),
]

/** `::: name Title`. */
export const containers: Feature = [titled(SPACED, { ...target, write: writer({ space: " " }) })]
