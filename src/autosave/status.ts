export type SaveStatus = "saved" | "unsaved" | "saving" | "failed"

/** `error` is the cause of `"failed"`. */
export type OnStatus = (status: SaveStatus, error?: unknown) => void

/** An error of a listener's must not stop a save, so it goes to the console. */
export function callListener(listener: () => void): void {
  try {
    listener()
  } catch (error) {
    console.error(error)
  }
}

/** A failure that nobody listens for goes to the console. */
export function tell(onStatus: OnStatus | undefined, ...args: Parameters<OnStatus>): void {
  if (onStatus) callListener(() => onStatus(...args))
  else if (args[0] === "failed") console.error(args[1])
}
