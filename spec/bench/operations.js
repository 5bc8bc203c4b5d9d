// One operation of a scenario, put together from a contender's parts in the same way for all.
// `unwrap` opens what a contender's promise gives, and a contender that cannot wait gives nothing from `close`.

/** A request: open a scope, get a bean, and close the scope. `user` is the value to supply, if any. */
export const requestOf = (parts, way, key, user) => {
  const { open, getIn, getAsyncIn = getIn, close, unwrap = (result) => result } = parts
  if (parts.request) return parts.request
  if (way.hasCallback) {
    const byHand = async (work) => {
      const scope = open(user)
      try {
        return await work(scope)
      } finally {
        const closing = close(scope)
        if (closing) await closing
      }
    }
    const { inScope = byHand } = parts
    return async () => unwrap(await inScope((scope) => getIn(scope, key)))
  }
  return async () => {
    const scope = open(user)
    const bean = way.isAwaited ? unwrap(await getAsyncIn(scope, key)) : getIn(scope, key)
    const closing = close(scope)
    if (closing) unwrap(await closing)
    return bean
  }
}

/** A lookup by key. A peer without an async lookup has its `get` awaited. */
export const lookupOf = ({ get, getAsync = get, unwrap = (result) => result }, way) =>
  way.isAwaited ? async (key) => unwrap(await getAsync(key)) : get
