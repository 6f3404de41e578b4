export { propose } from "../host/proposal.ts"
export {
  acceptAll,
  acceptChange,
  type Change,
  changesIn,
  nextChange,
  originalOf,
  previousChange,
  rejectAll,
  rejectChange,
} from "../review/commands.ts"
export { type SourceFieldOptions, sourceField } from "./field/plugin.ts"
export { type ImageFilesOptions, imageFiles } from "./images/plugin.ts"
export { renderHtml } from "./previews/html.ts"
export { previews } from "./previews/plugin.ts"
export type { PreviewOptions, RenderContext, Renderer } from "./previews/renderers.ts"
export { renderWikilink } from "./previews/wikilink.ts"
export { type ReviewOptions, review } from "./review/plugin.ts"
export { type TableMenuOptions, tableMenu } from "./tables/plugin.ts"
