export { type SourceFieldOptions, sourceField } from "./field/plugin.ts"
export { renderHtml } from "./previews/html.ts"
export { type PreviewOptions, previews, type RenderContext, type Renderer } from "./previews/plugin.ts"
