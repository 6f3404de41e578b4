// Editors with an autosave, on disks in memory.

import { Editor } from "@tiptap/core"
import Collaboration from "@tiptap/extension-collaboration"
import UniqueID from "@tiptap/extension-unique-id"
import StarterKit from "@tiptap/starter-kit"
import { prosemirrorToYXmlFragment } from "@tiptap/y-tiptap"
import { Plugin } from "prosemirror-state"
import * as Y from "yjs"
import { undoManagerOf } from "../../src/host/history.ts"
import { saveNow } from "../../src/index.ts"
import { Autosave, LiveMarkdown, Review } from "../../src/tiptap/index.ts"
import { changesIn } from "../../src/views/index.ts"
import { createDisk } from "../../test/disk.ts"

const TEXT = "An oak\n\nAn elm\n"

function tiptap(shared, withIds) {
  const disks = [createDisk(TEXT), createDisk("__Other__ file\n")]
  const statuses = []
  const extensions = [
    StarterKit.configure(shared && { undoRedo: false }),
    ...(withIds ? [UniqueID.configure({ types: ["paragraph", "heading"] })] : []),
    ...(shared ? [Collaboration.configure({ fragment: shared })] : []),
    LiveMarkdown,
    Review,
    Autosave.configure({ store: disks[0].store(), delay: 50, onStatus: (status) => statuses.push(status) }),
  ]
  const editor = new Editor({ element: document.body, extensions, content: TEXT })
  // The content arrives from a peer. Seeded in this document, it would be an undo step.
  const seed = prosemirrorToYXmlFragment(editor.storage.liveMarkdown.file.doc, new Y.Doc().getXmlFragment())
  if (shared) Y.applyUpdate(shared.doc, Y.encodeStateAsUpdate(seed.doc))
  return Object.assign(window, { disks, statuses, saveNow, changesIn, undoManagerOf, Plugin }) && editor
}

export const SAVING = {
  "saving-tiptap": () => tiptap(),
  "saving-tiptap-yjs-ids": () => tiptap(new Y.Doc().getXmlFragment(), true),
  "saving-tiptap-yjs": () => tiptap(new Y.Doc().getXmlFragment()),
}
