import { type Feature, reserved } from "../../syntax/index.ts"

/** GitHub's cmark-gfm. In a destination or title it decodes entities before it looks at backslashes. */
export const cmarkGfm: Feature = [reserved(/&(?=#?\w+;)/, ["link"])]
