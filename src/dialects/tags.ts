import { type Feature, tag } from "../syntax/index.ts"

/** `<kbd>`, `<sub>` and `<sup>` as marks. */
export const inlineTags: Feature = [
  tag("kbd", { mark: ["kbd", "keyboard"] }),
  tag("sub", { mark: ["sub", "subscript"] }),
  tag("sup", { mark: ["sup", "superscript"] }),
]
