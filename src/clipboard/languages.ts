/** The ids of editors and highlighters that are not what people write after a fence. */
const FENCE_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    typescriptreact: "tsx",
    javascriptreact: "jsx",
    shellscript: "bash",
    dockercompose: "yaml",
    "github-actions-workflow": "yaml",
    "objective-c": "objc",
    "objective-cpp": "objcpp",
    "cuda-cpp": "cuda",
    "vue-html": "html",
    "django-html": "html",
    restructuredtext: "rst",
    jade: "pug",
    snippets: "json",
  }),
)

const NOT_CODE = /^(?:markdown|md|mdx|quarto|rmd|plaintext)$/

/** The language to give a code block, or `undefined` where an editor's id stands for Markdown or plain text. */
export const fenceName = (id: string): string | undefined =>
  NOT_CODE.test(id) ? undefined : (FENCE_NAMES.get(id) ?? id)
