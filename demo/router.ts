import { byId } from "./dom.ts"

/** A page replaces the view. A modal opens as a dialog over the editor. */
const ROUTES = {
  editor: { hash: "#/", title: "Editor", page: "editor-page" },
  stream: { hash: "#/stream", title: "Streaming", page: "stream-page" },
  agent: { hash: "#/agent", title: "An agent edits", page: "agent-page" },
  compare: { hash: "#/compare", title: "Compare policies", page: "compare-page" },
  shortcuts: { hash: "#/shortcuts", title: "Shortcuts", page: "editor-page", modal: "shortcuts-dialog" },
  link: { hash: "#/link", title: "Edit link", page: "editor-page", modal: "link-dialog" },
  missing: { hash: null, title: "Page not found", page: "missing-page" },
} as const

export type RouteName = keyof typeof ROUTES

const NAMES = Object.keys(ROUTES) as RouteName[]

const currentRoute = (): RouteName => NAMES.find((name) => ROUTES[name].hash === (location.hash || "#/")) ?? "missing"

export function goTo(name: Exclude<RouteName, "missing">): void {
  location.hash = ROUTES[name].hash
}

/** Shows the route in the URL, now and whenever it changes. `onEnter` runs once its page is visible. */
export function startRouter(onEnter: Partial<Record<RouteName, () => void>>): void {
  // After a direct link there is no page of ours to go back to.
  let cameFromHere = false

  function show(): void {
    const name = currentRoute()
    const route = ROUTES[name]
    document.title = `${route.title} · Live Markdown`
    byId("missing-route", HTMLElement).textContent = location.hash
    for (const page of document.querySelectorAll<HTMLElement>("main > *")) page.hidden = page.id !== route.page
    for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a"))
      link.ariaCurrent = link.hash === route.hash ? "page" : null
    for (const dialog of document.querySelectorAll("dialog")) dialog.close()
    if ("modal" in route) byId(route.modal, HTMLDialogElement).showModal()
    else byId(route.page, HTMLElement).querySelector<HTMLElement>("h2[tabindex]")?.focus()
    onEnter[name]?.()
  }

  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.addEventListener("close", () => {
      const route = ROUTES[currentRoute()]
      if (dialog.open || !("modal" in route) || route.modal !== dialog.id) return
      cameFromHere ? history.back() : location.replace(ROUTES.editor.hash)
    })
  }
  addEventListener("hashchange", () => {
    cameFromHere = true
    show()
  })
  show()
}
