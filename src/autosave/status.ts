export type SaveStatus = "saved" | "unsaved" | "saving" | "failed"

/** `error` is the cause of `"failed"`. */
export type OnStatus = (status: SaveStatus, error?: unknown) => void

/** A failure that nobody listens for goes to the console, and so does an error of the listener's, which must not stop a save. */
export function tell(onStatus: OnStatus | undefined, ...args: Parameters<OnStatus>): void {
  try {
    if (onStatus) onStatus(...args)
    else if (args[0] === "failed") console.error(args[1])
  } catch (error) {
    console.error(error)
  }
}
