import { type Definition, type Feature, rawBlock, verbatim } from "../syntax/index.ts"

const block = { node: ["template"], whole: true }

/** On one line it is text. On lines of its own it is a block, since they could be taken for anything. */
const template = (opener: string, closer: string): Feature => [
  verbatim(opener, closer),
  rawBlock(opener, closer, block),
]

/** Authors write this to show a template without running it. */
const ESCAPED_BRACE: Definition = verbatim("&#123;", "")

/** An HTML tag that a template in it has made invalid. */
const TEMPLATED_TAG: Definition = verbatim("<", ">", {
  accepts: (tag) => /^[a-z][\s\S]*(?:\{%|\{\{[^{}]*")/i.test(tag),
})

/**
 * The search for a tag and all up to its end tag. `tags` has the name as its second group, and the first is there in an end
 * tag. With `nests`, a start tag goes with the nearest end tag that no later one has.
 */
function paired(tags: RegExp, nests: boolean): (text: string) => (opener: number) => number {
  return (text) => {
    const ends = new Map<number, number>()
    const starts = new Map<string, number[]>()
    for (const { 0: tag, 1: isEnd, 2: name = "", index } of text.matchAll(tags)) {
      const open = starts.get(name) ?? []
      starts.set(name, open)
      if (!isEnd) open.push(index)
      else for (const start of open.splice(nests ? -1 : 0)) ends.set(start, index + tag.length)
    }
    return (opener) => ends.get(opener) ?? -1
  }
}

/** Vue's `{{ }}`, and a heading's `{#id}`. */
export const vueTemplates: Feature = [...template("{{", "}}"), verbatim("{#", "}"), ESCAPED_BRACE]

/** Hugo's `{{< >}}` and `{{% %}}`, and Zola's `{{ }}` and `{% %}`. What a pair of `{{< >}}` encloses is no Markdown. */
export const shortcodes: Feature = [
  rawBlock("{{<", ">}}", {
    ...block,
    search: paired(/\{\{<\s*(\/\s*)?([\w./-]+)(?:[^{]|\{(?!\{)){0,999}?>\}\}/g, true),
  }),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  TEMPLATED_TAG,
  ESCAPED_BRACE,
]

function liquidBody(name: string): Feature {
  const search = paired(new RegExp(`\\{%-?\\s*(end)?(${name})\\b[^%\\n]*%\\}`, "g"), false)
  const closer = `{% end${name} %}`
  return [verbatim("{%", closer, { search }), rawBlock("{%", closer, { ...block, search })]
}

/** Liquid's tags and outputs, with the bodies of `highlight`, `raw` and `comment`, and kramdown's `{: }`. */
export const liquid: Feature = [
  ...["highlight", "raw", "comment"].flatMap(liquidBody),
  ...template("{{", "}}"),
  ...template("{%", "%}"),
  verbatim("{:", "}"),
  TEMPLATED_TAG,
  ESCAPED_BRACE,
]
