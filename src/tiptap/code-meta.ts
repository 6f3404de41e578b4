// The attribute `meta` of a code block: what its info string has after the language.

import { Extension } from "@tiptap/core"
import type { Attrs } from "prosemirror-model"
import { joinInfo, metaIn } from "../host/info.ts"
import type { Names } from "../host/roles.ts"
import type { RenderMarkdown } from "./foreign.ts"

/** Stored JSON may have the whole info string in `language`, of which a class name gives back only the first word. */
function renderMeta({ language, meta }: Attrs): Attrs {
  const rest = /\s/.test(language) ? metaIn(String(joinInfo(language, meta)).replace(/^\S*/, "")) : meta
  return { "data-meta": typeof rest === "string" && rest ? rest : null }
}

export const codeMeta = ({ codeBlock }: Names = {}): Extension =>
  Extension.create({
    name: "liveMarkdownCodeMeta",
    addGlobalAttributes: () => [
      {
        types: [(typeof codeBlock === "string" ? codeBlock : codeBlock?.type) ?? "codeBlock"],
        attributes: {
          meta: { default: null, parseHTML: (pre) => pre.getAttribute("data-meta"), renderHTML: renderMeta },
        },
      },
    ],
  })

/** An app's `renderMarkdown` that knows of no `meta` gets all of the info string as the language, as its `parseMarkdown` does. */
export const withWholeInfo =
  (render: RenderMarkdown): RenderMarkdown =>
  (json, ...rest) => {
    const language = joinInfo(json.attrs?.language, json.attrs?.meta)
    return render(Object.assign(json, { attrs: { ...json.attrs, language, meta: null } }), ...rest)
  }
