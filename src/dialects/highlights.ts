import { type Feature, sticky } from "../syntax/index.ts"

/** `==marked==`. */
export const highlights: Feature = [sticky("==", { mark: ["highlight"] })]
