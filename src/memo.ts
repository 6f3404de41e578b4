interface Store<Key, Value> {
  get(key: Key): Value | undefined
  set(key: Key, value: Value): unknown
}

/** The value of `key`, which is created and stored on first use. */
export function obtain<Key, Value>(store: Store<Key, Value>, key: Key, create: (key: Key) => Value): Value {
  let value = store.get(key)
  if (value === undefined) {
    value = create(key)
    store.set(key, value)
  }
  return value
}
