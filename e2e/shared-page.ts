import { test as base } from "@playwright/test"

/** One page for all of a worker's tests. Opening a page costs more than most tests do. */
export const test = base.extend({
  sharedPage: [
    async ({ browser }, use) => use(await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] })),
    { scope: "worker" },
  ],
})
