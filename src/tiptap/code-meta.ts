// The attribute `meta` of a code block: what its info string has after the language.

import { Extension, type JSONContent } from "@tiptap/core"
import type { Attrs, Schema } from "prosemirror-model"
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

const joined = ({ attrs }: JSONContent): Attrs => ({
  ...attrs,
  language: joinInfo(attrs?.language, attrs?.meta),
  meta: null,
})

/** An editor's JSON has `meta`, for which a server's schema has no room if it has no extension of ours. */
export function fitMeta(schema: Schema, json: JSONContent): JSONContent {
  const held = schema.nodes[json.type ?? ""]?.spec.attrs
  if (held?.language && !held.meta) return { ...json, attrs: joined(json) }
  return json.content ? { ...json, content: json.content.map((child) => fitMeta(schema, child)) } : json
}

/** An app's `renderMarkdown` that knows of no `meta` gets all of the info string as the language, as its `parseMarkdown` does. */
export const withWholeInfo =
  (render: RenderMarkdown): RenderMarkdown =>
  (json, ...rest) =>
    render(Object.assign(json, { attrs: joined(json) }), ...rest)
