// What one run has seen, and what it is waiting for.

/** Under this key an instance, and whatever wraps it, has the record of its life. */
export const LIFE = Symbol('life')

const isContext = (value) => typeof value.getAsync === 'function' && typeof value.scope === 'function'

/** The trace, the gates and the names that stand for identities. */
export const worldOf = (report) => {
  const trace: string[] = []
  const names = new Map()
  const counts = new Map()
  const gates: any[] = []
  const promised: any[] = []
  const lazies: any[] = []
  const held: any[] = []

  const count = (key) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key)
  const name = (value, kind) => names.set(value, `${kind}#${count(kind)}`).get(value)
  const note = (text) => trace.push(...text.split('\n'))

  /** Each object has a name of its own. What a collection holds is shown the first time. */
  const show = (value) => {
    if (typeof value === 'string') return JSON.stringify(value)
    if (typeof value === 'bigint') return `${value}n`
    if (Object(value) !== value) return String(value)
    if (names.has(value)) return names.get(value)
    if (value instanceof Error) return `Error(${value.message.split('\n')[0]})`
    if (value instanceof Promise) return name(value, 'promise')
    if (value[LIFE]) return name(value, `proxy of ${value[LIFE].name}`)
    if (typeof value === 'function') {
      lazies.push(value)
      return name(value, 'function')
    }
    if (isContext(value)) return name(value, 'context')
    if (Array.isArray(value)) return `${name(value, 'array')}[${value.map(show)}]`
    if (value instanceof Set) return `${name(value, 'set')}[${[...value].map(show)}]`
    if (value instanceof Map) return `${name(value, 'map')}[${[...value].map((pair) => pair.map(show).join(' => '))}]`
    return `${name(value, 'object')}{${Object.entries(value).map(field)}}`
  }
  const field = ([key, value]) => `${key}: ${show(value)}`
  const fields = (object) =>
    `{${Object.entries(object)
      .filter(([, value]) => value !== undefined)
      .map(field)}}`

  const data = (value) => {
    if (Array.isArray(value)) return `[${value.map(data)}]`
    if (Object(value) !== value) return JSON.stringify(value)
    const keys = Object.keys(value).filter((key) => value[key] !== undefined)
    return `{${keys.sort().map((key) => `${key}: ${key === 'cause' ? show(value.cause) : data(value[key])}`)}}`
  }
  const failure = (errors) => `${report(errors)}\nerrors ${data(errors)}`.replace(/^/gm, '  | ')
  const outcome = (result) => (result._tag === 'Right' ? show(result.right) : `Left\n${failure(result.left)}`)
  const thrown = (cause) => (cause?.errors ? `raised\n${failure(cause.errors)}` : `THREW ${show(cause)}`)

  return {
    trace,
    gates,
    lazies,
    held,
    lives: [] as any[],
    contexts: new Map(),
    aborts: [] as AbortController[],
    count,
    name,
    note,
    show,
    fields,
    outcome,
    thrown,
    isContext,
    /** A promise that the driver can open once `earlier` have settled. Gates stand in the order they were asked for. */
    gate: (title, earlier: unknown[] = []) => {
      const place = count('gate')
      return new Promise<void>((open) =>
        Promise.all(earlier).then(() => {
          gates.splice(gates.findLastIndex((gate) => gate.place < place) + 1, 0, { title, place, open })
        }),
      )
    },
    /** Follows a promise. Its outcome is noted by `noteOutcomes`, so the turn in which it settled does not show. */
    follow: (title, promise, describe = outcome) => {
      const entry: any = { title }
      promised.push(entry)
      return promise.then(
        (result) => Object.assign(entry, { text: () => describe(result) }),
        (cause) => Object.assign(entry, { text: () => thrown(cause) }),
      )
    },
    noteOutcomes: () => {
      for (const entry of promised.filter(({ text }) => text)) {
        promised.splice(promised.indexOf(entry), 1)
        note(`${entry.title} = ${entry.text()}`)
      }
    },
    unanswered: () => promised.map(({ title }) => title),
    /** Calls the function of a lazy reference. It throws what that throws, if `rethrows`. */
    callLazy: (lazy, rethrows = false) => {
      try {
        note(`${show(lazy)}() = ${show(lazy())}`)
      } catch (cause) {
        note(`${show(lazy)}() ${thrown(cause)}`)
        if (rethrows) throw cause
      }
    },
  }
}
