/** Work that waits until the person pauses. */
export interface Deferred {
  /** Asks for it, and starts the wait again. With no wait, it is done at once. */
  ask(wait: number): void
  /** Does it now, if it has been asked for. */
  flush(): void
  isDue(): boolean
}

export function deferred(task: () => void): Deferred {
  let timer: ReturnType<typeof setTimeout> | undefined
  function run(): void {
    clearTimeout(timer)
    timer = undefined
    task()
  }
  return {
    ask(wait) {
      clearTimeout(timer)
      if (wait > 0) timer = setTimeout(run, wait)
      else run()
    },
    flush: () => timer !== undefined && run(),
    isDue: () => timer !== undefined,
  }
}
