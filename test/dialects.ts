// The presets, and what to generate for each.

import fc from "fast-check"
import { chat, docusaurus, github, hugo, jekyll, mkdocs, obsidian, schema, vitepress } from "../src/dialects/index.ts"
import { createMarkdown } from "../src/index.ts"

export const PRESETS = { github, chat, obsidian, docusaurus, vitepress, hugo, jekyll, mkdocs }

const MATH = {
  pieces: ["$", "$$", "$x_1$", "$`", "`$", "$5"],
  inline: ["$a*b$", "$\\{a\\}_1$", "$`a$`$"],
  blocks: ["$$\na\n=\n\n- b\n$$", "$$x_1$$"],
}
const TEMPLATES = ["{{", "}}", "{%", "%}", "{{ a_b * c* }}", "{% [a](b) %}", "&#123;"]

/** `pieces` are parts of markers. The others are whole constructs. */
const SAMPLES = {
  github: {
    ...MATH,
    pieces: [...MATH.pieces, "<details>", "<summary>a</summary>", "</details>", "<sub>", "</sub>"],
    marks: ["sub", "sup"],
    containers: ["<details>\n<summary>*a*</summary>\n\n</details>", "<details open>\n\n</details>"],
  },
  chat: {
    pieces: [...MATH.pieces, "\\(", "\\)", "\\[", "\\]", "~", "：", "请"],
    inline: [...MATH.inline, "\\( a_1 \\)"],
    blocks: [...MATH.blocks, "\\[\n  a_1\n\\]"],
  },
  obsidian: {
    pieces: [...MATH.pieces, "[[", "]]", "![[", "%%", "==", "[!tip]", "> [!tip]- a"],
    inline: [...MATH.inline, "[[a_|b]]", "![[*a*]]", "%%*a*%%"],
    blocks: [...MATH.blocks, "%%\n# a\n\nb\n%%"],
    marks: ["highlight"],
    containers: ["> [!tip]- *a*", "> [!my-kind]"],
  },
  docusaurus: {
    pieces: [":::", ":::tip", "::::a[b]", "{", "}", "<A", "<A b={c}>", "</A>", "import a from 'b'", "export "],
    inline: ["{a * b*}", "<A b={() => c > 1} />"],
    blocks: ["import { a_b } from 'c'", "<A\n  b={{ c: '}' }}\n/>", "{/* a\n\n# b */}"],
    containers: [":::tip[*a*]{.b}\n\n:::", ":::note A b\n:::"],
  },
  vitepress: {
    pieces: [":::", "::: tip", "{#", "：", "请", ...TEMPLATES],
    containers: ["::: tip *a*\n:::", "::: code-group\n\n:::"],
  },
  hugo: { pieces: ["+++", "{{<", ">}}", ...TEMPLATES], blocks: ["{{< a\n  b\n>}}", "{{< c >}}\n# d\n{{< /c >}}"] },
  jekyll: {
    pieces: ["{:", "{% raw %}{{{% endraw %}", ...TEMPLATES],
    blocks: ["{% highlight c %}\n# a\n\n  b\n{% endhighlight %}"],
  },
  mkdocs: {
    pieces: ["!!! tip", '??? a "b"', '=== "a"', "    "],
    containers: ['!!! tip "*a*"', "???+ note", '=== "a"'],
  },
}

export function samplesOf(name) {
  const { softBreaks } = PRESETS[name]
  const { parse } = createMarkdown(schema, PRESETS[name])
  const { pieces, marks, inline = [], blocks = [], containers = [] } = SAMPLES[name]
  return {
    pieces,
    marks,
    whole: [...pieces, ...inline, ...blocks, ...containers],
    inline: [
      ...inline.map((text) => parse(`a ${text}`).firstChild.lastChild),
      ...(softBreaks ? [schema.node("soft_break")] : []),
    ].map((node) => fc.constant(node)),
    blocks: blocks.map((text) => fc.constant(parse(text).firstChild)),
    containers: containers.map((text) => parse(text).firstChild),
  }
}
