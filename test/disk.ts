// A file in memory, with stores for it.

/** `before` and `after` run around each operation, and may wait or throw. */
export function createDisk(
  text,
  { guarded = false, refuses = guarded, watches = true, before = () => {}, after = () => {} } = {},
) {
  const watchers = new Set()
  const disk = {
    text,
    /** The operations of all stores. */
    log: [],
    watchers,
    put(next) {
      disk.text = next
      for (const changed of watchers) changed()
    },
    /** One editor's access. It counts each operation that starts while another is under way. */
    store() {
      let running = 0
      async function operation(name, task) {
        disk.overlaps += Number(running++ > 0)
        disk.log.push(name)
        try {
          await before(name)
          const result = task()
          await after(name)
          return result
        } finally {
          running--
        }
      }
      const watch = (changed) => watchers.add(changed) && (() => watchers.delete(changed))
      return {
        guarded,
        read: () => operation("read", () => disk.text),
        write: (next, expected) =>
          operation("write", () => (refuses && expected !== disk.text ? false : disk.put(next))),
        ...(watches && { watch }),
      }
    },
    overlaps: 0,
    writes: () => disk.log.filter((name) => name === "write").length,
  }
  return disk
}
