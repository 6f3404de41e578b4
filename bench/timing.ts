/** The median time of each task in milliseconds. The tasks take turns, after warming up. */
export function race(tasks: Record<string, () => unknown>, rounds: number, warmUps = 3): Record<string, number> {
  const times = Object.fromEntries(Object.keys(tasks).map((name): [string, number[]] => [name, []]))
  for (let round = -warmUps; round < rounds; round++) {
    // One contestant's garbage is not for the next to collect, and none always follows the same one.
    for (const [name, task] of round % 2 ? Object.entries(tasks).reverse() : Object.entries(tasks)) {
      globalThis.gc?.({ type: "minor" })
      const start = performance.now()
      task()
      if (round >= 0) times[name].push(performance.now() - start)
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[rounds >> 1] ?? 0]),
  )
}

export const round = (value: number): number => Number(value.toPrecision(3))
