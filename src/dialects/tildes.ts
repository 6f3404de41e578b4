import { type Feature, plain } from "../syntax/index.ts"

/** Only `~~` strikes, so `3~5 days` stays text. */
export const noSingleTilde: Feature = [plain("~")]
