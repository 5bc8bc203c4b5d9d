// Runs a generated application through the public API, and gives a trace of all that a user could see. Two builds that
// behave alike give the same trace: promises and timers wait until the driver lets them go, one at a time, and it lets
// the microtasks drain after each.
import { codeOf } from './applications/code.js'
import { diceOf } from './applications/dice.js'
import { worldOf } from './applications/world.js'
import { write } from './applications/write.js'

export { generate } from './applications/generate.js'

/** What each step of a script does. */
const stepsOf = (api, earlier, world, timers, { seed, apps, acts = [] }) => {
  const { note, show, outcome, contexts, gates } = world
  const code = codeOf(api, world, acts)
  const dice = diceOf(seed)

  const drain = async () => {
    await new Promise((resolve) => setImmediate(resolve))
    world.noteOutcomes()
  }
  const gate = (n) => {
    const [next] = gates.splice(n % gates.length, 1)
    if (!next) return
    note(`open ${next.title}`)
    next.open()
  }
  const keep = (name, otherwise?) => (result) => {
    const context = result._tag === 'Right' ? result.right : otherwise
    if (context) contexts.set(name, context)
    return outcome(result)
  }
  const limitsOf = ({ timeout, signal, aborted }) => {
    if (aborted) return { signal: AbortSignal.abort(new Error('too late')) }
    if (signal) world.aborts.push(new AbortController())
    return { ...(timeout && { timeout }), ...(signal && { signal: world.aborts.at(-1).signal }) }
  }
  /** Calls `next` with an application's definitions or plan, and the options that go with them. */
  const prepare = (app, { parent, planned }: any, next) => {
    if (parent && !contexts.has(parent)) return
    const written = write(api, earlier, code, app)
    if (written._tag === 'Left') return note(`read = ${outcome(written)}`)
    const { definitions } = written.right
    const options = { ...written.right.options, ...(parent && { parent: contexts.get(parent) }) }
    if (!planned) return next(definitions, options)
    const plan = api.plan(definitions, options)
    return plan._tag === 'Right' ? next(plan.right, {}) : note(`plan = ${outcome(plan)}`)
  }
  const keyOf = ({ id, ofClass, check }) => [id ?? code.kinds[ofClass], ...(check ? [code.kinds[check]] : [])]
  const suppliedTo = ({ app, values, as }) => {
    const beans = apps.slice(0, app + 1).flatMap(({ beans }) => Object.entries<any>(beans))
    const ids = beans.filter(([, { supplied }]) => supplied).map(([id]) => id)
    const given = values === 'extra' ? [...ids, 'stranger'] : ids
    return values === 'none' ? [] : [Object.fromEntries(given.map((id) => [id, code.given(`${as}_${id}`)]))]
  }

  return {
    drain,
    resolve: (step) =>
      prepare(apps[step.app], step, (input, options) =>
        note(`${step.as} = ${keep(step.as)(api.resolve(input, options))}`),
      ),
    start: (step) =>
      prepare(apps[step.app], step, (input, options) => {
        world.follow(step.as, api.start(input, { ...options, ...limitsOf(step) })(), keep(step.as))
      }),
    reload: (step, context) => {
      const app = apps[step.app]
      const edited = {
        ...app,
        beans: Object.fromEntries(Object.entries({ ...app.beans, ...step.edits }).filter(([, bean]) => bean)),
        settings: app.settings && { ...app.settings, ...step.settings },
        options: step.options ?? app.options,
      }
      prepare(edited, { planned: step.planned && !step.app }, (input, options) => {
        const reloading = api.reload(context, input, { ...options, ...limitsOf(step) })()
        world.follow(step.as, reloading, keep(step.as, context))
      })
    },
    graph: ({ app, format, focus }) =>
      prepare(apps[app], {}, (definitions, options) => {
        const drawn = api.graph(definitions, { ...options, format, focus })
        note(drawn._tag === 'Right' ? drawn.right.replace(/^/gm, '  : ') : outcome(drawn))
      }),
    get: (step, context) => note(`get = ${outcome(context.get(...keyOf(step)))}`),
    getAsync: (step, context) =>
      void world.follow(`getAsync ${step.id ?? step.ofClass} on ${step.on}`, context.getAsync(...keyOf(step))()),
    call: (step, context) => note(`call = ${context.get(...keyOf(step)).right?.work?.(1)}`),
    beans: (_, context) => note(`beans = ${world.fields(context.beans)} of ${Object.keys(context.beans)}`),
    scope: (step, context) => note(`${step.as} = ${keep(step.as)(context.scope(...suppliedTo(step)))}`),
    close: ({ on }, context) => void world.follow(`close ${on}`, context.close()),
    dispose: ({ on }, context) => void world.follow(`dispose ${on}`, context[Symbol.asyncDispose](), show),
    lazy: ({ n = 0 }) => world.lazies.length && world.callLazy(world.lazies[n % world.lazies.length]),
    abort: () => world.aborts.at(-1)?.abort(new Error('called off')),
    timer: () => {
      const [first] = [...timers].sort((a, b) => a.delay - b.delay)
      if (!timers.delete(first)) return
      note(`${first.delay} ms have passed`)
      first.callback()
    },
    gate: ({ n = 0 }) => gate(n),
    settle: async () => {
      while (gates.length) {
        gate(dice.below(8))
        await drain()
      }
    },
    states: () => {
      for (const bean of code.instances) if (code.state(bean) !== '{}') note(`${show(bean)} is ${code.state(bean)}`)
    },
  }
}

/** Runs `work` with timers that fire only when the driver says so, and with unhandled rejections noted. */
const isolated = async (world, work) => {
  const timers = new Set()
  const { setTimeout, clearTimeout } = globalThis
  const onUnhandled = (cause) => world.note(`UNHANDLED ${world.show(cause)}`)
  process.on('unhandledRejection', onUnhandled)
  Object.assign(globalThis, {
    setTimeout: (callback, delay) => {
      const timer = { callback, delay }
      timers.add(timer)
      return timer
    },
    clearTimeout: (timer) => timers.delete(timer),
  })
  try {
    await work(timers)
  } finally {
    Object.assign(globalThis, { setTimeout, clearTimeout })
    process.off('unhandledRejection', onUnhandled)
  }
}

/**
 * Runs a scenario, and then closes all that it opened. `api` holds the exports of the core, `fromYaml` and `graph`;
 * `earlier` is the build that makes the stored definitions. Gives the lines of the trace, and each instance's life.
 */
export const run = async (api, scenario, earlier = api) => {
  const world = worldOf(api.report)
  await isolated(world, async (timers) => {
    const steps = stepsOf(api, earlier, world, timers, scenario)
    const take = async (step) => {
      const context = step.on === 'held' ? world.held.at(-1) : world.contexts.get(step.on)
      if (step.on && !context) return
      const { edits, options, ...brief } = step
      world.note(
        `> ${Object.values(brief)
          .map((part) => JSON.stringify(part).replaceAll('"', ''))
          .join(' ')}`,
      )
      try {
        await steps[step.do](step, context)
      } catch (cause) {
        world.note(`THREW ${world.show(cause)}`)
      }
      await steps.drain()
    }
    for (const step of scenario.script) await take(step)

    const closed = new Set()
    for (;;) {
      await steps.settle()
      const open = [...world.contexts.keys()].filter((name) => !closed.has(name))
      const on = open.at(scenario.closesOldestFirst ? 0 : -1)
      if (!on && !(timers.size && world.unanswered().length)) break
      closed.add(on)
      await take(on ? { do: 'close', on } : { do: 'timer' })
    }
    for (const n of world.lazies.slice(0, 3).keys()) await take({ do: 'lazy', n })
    await steps.settle()
    steps.states()
    for (const title of world.unanswered()) world.note(`UNANSWERED ${title}`)
    if (timers.size) world.note(`${timers.size} TIMERS LEFT`)
  })
  return { trace: world.trace, lives: world.lives }
}
