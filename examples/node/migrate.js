import { equal } from "node:assert/strict"
import { MarkdownManager as Official } from "@tiptap/markdown"
import StarterKit from "@tiptap/starter-kit"
import { parseHTML } from "linkedom"
import { MarkdownManager } from "prosemirror-live-markdown/tiptap"

const { document } = parseHTML("<html></html>")
const extensions = [StarterKit]

// #region migrate
const official = new Official({ extensions })
const ours = new MarkdownManager({ extensions, html: { document }, emptyParagraphs: "keep" })
const migrate = (stored) => ours.serialize(official.parse(stored))

equal(migrate("1. oak\n  - leaf"), "1. oak\n   - leaf\n")
// #endregion
