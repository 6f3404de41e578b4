export type { Definition, MarkTarget, NodeTarget, Syntax, TagTarget, TokenTarget } from "./definitions.ts"
export { basic, container, enclosed, fence, pattern, split, sticky, tag } from "./definitions.ts"
