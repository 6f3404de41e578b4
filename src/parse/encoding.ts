import { MarkdownError } from "../errors.ts"

export interface DecodeOptions {
  /** The encoding of bytes that are neither UTF-8 nor UTF-16, such as `"windows-1252"`. */
  fallback?: string
}

/** Reads a file's bytes as UTF-8 or UTF-16. A byte-order mark stays in the text, so that a save can keep it. */
export function decodeText(bytes: Uint8Array | ArrayBuffer, { fallback }: DecodeOptions = {}): string {
  const data = bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes)
  const encoding = detectEncoding(data)
  const text = decode(data, encoding)
  // UTF-32 and binary files decode as UTF-16 too, but full of NULs.
  if (text !== null && !(encoding !== "utf-8" && text.includes("\0"))) return text
  const other = fallback ? decode(data, fallback) : null
  if (other !== null) return other
  const advice = fallback
    ? `and the fallback encoding "${fallback}" is unknown or does not fit either`
    : 'and may be in a legacy code page. Save it as UTF-8, or name its encoding in the fallback option, such as "windows-1252"'
  throw new MarkdownError("encoding", `The text is not valid UTF-8 or UTF-16, ${advice}.`)
}

/** Without a byte-order mark, UTF-16 shows by the zero bytes of its spaces, line ends and ASCII. */
export function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le"
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be"
  const sample = bytes.subarray(0, 4096)
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length
  const [even, odd] = [zeros(0), zeros(1)]
  if (bytes.length % 2 === 1 || Math.max(even, odd) < Math.max(2, sample.length / 50)) return "utf-8"
  return odd > even ? "utf-16le" : "utf-16be"
}

function decode(bytes: Uint8Array, encoding: string): string | null {
  try {
    // Streaming avoids a shortcut in some versions of Node that reads windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true })
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    return null
  }
}
