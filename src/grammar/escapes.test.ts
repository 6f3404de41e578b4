import { characterEntities } from "character-entities"
import { expect, test } from "vitest"
import { decodeEntity } from "./escapes.ts"

test("each of HTML's named entities is decoded", () => {
  const decoded = Object.keys(characterEntities).map((name) => [name, decodeEntity(`&${name};`)])
  expect(Object.fromEntries(decoded)).toEqual(characterEntities)
})
