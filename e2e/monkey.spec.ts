// Laws 14 and 15, under random keys, selections, cuts and pastes. RUNS is the number of episodes, and SEEDS a list.

import { expect } from "@playwright/test"
import { episodesOf } from "./monkey/episodes.ts"
import { play, shrink } from "./monkey/play.ts"
import { test } from "./shared-page.ts"

const RUNS = Number(process.env.RUNS ?? 6)
const SEEDS = (process.env.SEEDS ?? "1").split(",").map(Number)
/** More than these would only repeat each other. */
const MAX_FAULTS = 4

for (const seed of SEEDS) {
  for (const host of ["bundled", "kit"]) {
    for (const hasPreset of [false, true]) {
      test(`the monkey in ${host}${hasPreset ? " under presets" : ""}, seed ${seed}`, async ({ sharedPage: page }) => {
        test.setTimeout(300_000 + RUNS * 10_000)
        await page.goto(`${process.env.SITE}monkey/`)
        const reports = []
        for (const episode of episodesOf(host, hasPreset, seed, RUNS)) {
          const fault = reports.length < MAX_FAULTS && (await play(page, episode))
          if (fault) reports.push((await shrink(page, episode, fault)).report)
        }
        expect(reports.length, reports.join("\n\n")).toBe(0)
      })
    }
  }
}
