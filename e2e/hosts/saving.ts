// Editors with an autosave, on disks in memory.

import { Editor } from "@tiptap/core"
import Collaboration from "@tiptap/extension-collaboration"
import UniqueID from "@tiptap/extension-unique-id"
import StarterKit from "@tiptap/starter-kit"
import { prosemirrorToYXmlFragment } from "@tiptap/y-tiptap"
import { Plugin } from "prosemirror-state"
import * as Y from "yjs"
import { saveNow } from "../../src/index.ts"
import { Autosave, LiveMarkdown, Review } from "../../src/tiptap/index.ts"
import { changesIn } from "../../src/views/index.ts"
import { createDisk } from "../../test/disk.ts"

const TEXT = "An oak\n\nAn elm\n"

function tiptap(shared) {
  const disks = [createDisk(TEXT), createDisk("__Other__ file\n")]
  const statuses = []
  const extensions = [
    StarterKit.configure(shared && { undoRedo: false }),
    UniqueID.configure({ types: ["paragraph", "heading"] }),
    ...(shared ? [Collaboration.configure({ fragment: shared })] : []),
    LiveMarkdown,
    Review,
    Autosave.configure({ store: disks[0].store(), delay: 50, onStatus: (status) => statuses.push(status) }),
  ]
  const editor = new Editor({ element: document.body, extensions, content: TEXT })
  if (shared) prosemirrorToYXmlFragment(editor.storage.liveMarkdown.file.doc, shared)
  return Object.assign(window, { disks, statuses, saveNow, changesIn, Plugin }) && editor
}

export const SAVING = {
  "saving-tiptap": () => tiptap(),
  "saving-tiptap-yjs": () => tiptap(new Y.Doc().getXmlFragment()),
}
