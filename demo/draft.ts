import { POLICIES, type PolicyName, PRESETS, type PresetName } from "./markdown.ts"
import welcome from "./welcome.md?raw"

const SPAN_MODES = ["source", "split", "cross"] as const

/** What survives a reload. A change to this shape, other than an optional field, needs a new version, and a migration from the old one. */
export interface Draft {
  version: 1
  name: string
  /** The file as it was opened. */
  opened: string
  /** The Markdown as it would be saved now. */
  text: string
  policy: PolicyName
  /** A draft without it has none. */
  preset?: PresetName
  html?: boolean
  spans: (typeof SPAN_MODES)[number]
}

const KEY = "prosemirror-live-markdown:draft"

const FIRST_DRAFT: Draft = {
  version: 1,
  name: "welcome.md",
  opened: welcome,
  text: welcome,
  policy: "balanced",
  spans: "source",
}

function isDraft(value: Partial<Draft> | null): value is Draft {
  const hasTexts = [value?.name, value?.opened, value?.text].every((field) => typeof field === "string")
  return (
    value?.version === 1 &&
    hasTexts &&
    Object.hasOwn(POLICIES, value.policy ?? "") &&
    Object.hasOwn(PRESETS, value.preset ?? "none") &&
    SPAN_MODES.some((mode) => mode === value.spans)
  )
}

let lastSeen: string | null = null

/** The stored draft. One that cannot be opened is set aside, so that the next keystroke does not overwrite it. */
export function loadDraft(check: (draft: Draft) => unknown, warn: (message: string) => void): Draft {
  let stored: string | null = null
  try {
    stored = localStorage.getItem(KEY)
    lastSeen = stored
    if (stored === null) return { ...FIRST_DRAFT }
    const draft: Partial<Draft> | null = JSON.parse(stored)
    if (isDraft(draft) && check(draft)) return draft
  } catch {
    // Storage is switched off, or the draft is damaged.
  }
  if (stored !== null && store(`${KEY}:unreadable`, stored)) {
    warn(`The stored draft could not be opened. It is kept in this browser's storage as "${KEY}:unreadable".`)
  }
  return { ...FIRST_DRAFT }
}

function store(key: string, value: string): boolean {
  try {
    localStorage.setItem(key, value)
    return true
  } catch {
    return false
  }
}

export function storeDraft(draft: Draft): boolean {
  const json = JSON.stringify(draft)
  const isStored = store(KEY, json)
  if (isStored) lastSeen = json
  return isStored
}

/** A tab that closes must not overwrite what another has stored since. */
export function isStoredByUs(): boolean {
  try {
    return localStorage.getItem(KEY) === lastSeen
  } catch {
    return false
  }
}
