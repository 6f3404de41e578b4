import type { Mark, Node } from "prosemirror-model"
import { isSafeUrl } from "../grammar/urls.ts"
import type { Roles } from "./roles.ts"

/** The URL of a link or an image. */
export function urlOf(roles: Roles, item: Mark | Node): string {
  return String(roles.read(item, item.type === roles.nodes.image ? "src" : "href") ?? "")
}

export const targetKey = (href: string, title: unknown): string => `${href}\0${title || ""}`

/** Where a node leads, as an image and as a link. Two keys are equal if their URLs and titles are. */
export const targetsOf = (roles: Roles, node: Node): string[] =>
  [node, ...node.marks]
    .filter(({ type }) => type === roles.marks.link || type === roles.nodes.image)
    .map((item) => targetKey(urlOf(roles, item), roles.read(item, "title")))

export const allowsUrl = ({ allowsLink }: Roles, url: string, use: "link" | "image"): boolean =>
  isSafeUrl(url, use) && (use === "image" || allowsLink?.(url) !== false)

/** Whether this is a link or an image, and its URL is unsafe. */
export function hasUnsafeUrl(roles: Roles, item: Mark | Node): boolean {
  const role = roles.roleOf(item.type)
  return (role === "link" || role === "image") && !allowsUrl(roles, urlOf(roles, item), role)
}
