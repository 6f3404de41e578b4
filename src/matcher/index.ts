export { type Match, matchUpstream } from "./match.ts"
export { balanced, commonmark, type Marker, type Policy, type RuleName, type Rules, type Run, slack } from "./policy.ts"
export type { MatchOptions, Range } from "./scope.ts"
