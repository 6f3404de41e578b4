export { extractSnippet, type SnippetOptions } from "./extract.ts"
export { snippetFiles, syncSnippets } from "./sync.ts"
