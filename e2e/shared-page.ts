import { test as base } from "@playwright/test"

/** One page for all of a worker's tests. For the long tables, opening a page costs more than typing in it. */
export const test = base.extend({
  sharedPage: [
    async ({ browser }, use) => use(await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] })),
    { scope: "worker" },
  ],
})
