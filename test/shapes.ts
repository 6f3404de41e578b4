// Schemas in the shapes of prosemirror-flat-list and of BlockNote.

import { createListSpec } from "prosemirror-flat-list"
import { Schema } from "prosemirror-model"
import { schema as basic } from "prosemirror-schema-basic"

const { marks } = basic.spec

export const flat = new Schema({ nodes: basic.spec.nodes.append({ list: createListSpec() }), marks })

export const wrapped = new Schema({
  nodes: {
    doc: { content: "blockGroup" },
    blockGroup: { content: "blockContainer+" },
    blockContainer: { content: "blockContent blockGroup?", attrs: { id: { default: null } } },
    paragraph: { content: "inline*", group: "blockContent" },
    heading: { content: "inline*", group: "blockContent", attrs: { level: { default: 1 } } },
    checkListItem: { content: "inline*", group: "blockContent", attrs: { checked: { default: false } } },
    text: { group: "inline" },
  },
  marks,
})
