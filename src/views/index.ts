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
export { renderHtml } from "./previews/html.ts"
export { type PreviewOptions, previews, type RenderContext, type Renderer } from "./previews/plugin.ts"
export { type ReviewOptions, review } from "./review/plugin.ts"
