import { chmodSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs"
import { isAbsolute, relative, sep } from "node:path"
import { decodeText, detectEncoding } from "../parse/encoding.ts"

export interface TextFile {
  /** With symbolic links resolved. */
  path: string
  text: string
  encoding: ReturnType<typeof detectEncoding>
}

/** Reads a text file, unless it really lies outside `root`. */
export function readInside(root: string, path: string): TextFile {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error("there is no such file")
  const real = realpathSync(path)
  const route = relative(realpathSync(root), real)
  if (route.split(sep)[0] === ".." || isAbsolute(route)) throw new Error(`the file lies outside the root, ${root}`)
  const bytes = readFileSync(real)
  try {
    return { path: real, text: decodeText(bytes), encoding: detectEncoding(bytes) }
  } catch {
    throw new Error("the file is not valid UTF-8 or UTF-16, and may be in a legacy code page. Save it as UTF-8")
  }
}

/** Replaces a file in one step, keeping its encoding and permissions. */
export function writeAtomically({ path, text, encoding }: TextFile): void {
  const bytes = Buffer.from(text, encoding === "utf-8" ? "utf8" : "utf16le")
  const draft = `${path}.${process.pid}.tmp`
  try {
    writeFileSync(draft, encoding === "utf-16be" ? bytes.swap16() : bytes, { flag: "wx" })
    chmodSync(draft, statSync(path).mode)
    renameSync(draft, path)
  } finally {
    rmSync(draft, { force: true })
  }
}
