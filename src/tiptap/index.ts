export { LiveMarkdown, type LiveMarkdownOptions, Markdown } from "./extension.ts"
export { LiveMarkdownKit, type LiveMarkdownKitOptions } from "./kit.ts"
export { MarkdownManager } from "./manager.ts"
export { Review } from "./review.ts"
