import { type Feature, tag } from "../syntax/index.ts"

/** `<kbd>`, `<sub>` and `<sup>` as marks. */
export const inlineTags: Feature = [
  tag("kbd", { mark: ["kbd", "keyboard"], keepsApart: true }),
  tag("sub", { mark: ["sub", "subscript"], keepsApart: true }),
  tag("sup", { mark: ["sup", "superscript"], keepsApart: true }),
]
