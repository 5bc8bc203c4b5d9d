// Generates a scenario, which is plain data: applications, what their code does at certain moments, and a script.
import { definer, SETTINGS, slotsOf } from './beans.js'
import { diceOf, range } from './dice.js'

/** Each scenario has only some of the features, so that those it has meet often. */
const styleOf = ({ chance, pick, weighted }) => ({
  size: pick([3, 5, 7, 10]),
  format: weighted({ code: 6, yaml: 2, stored: 1, records: 1 }),
  hooks: pick([0, 0.3, 0.6, 0.6, 0.9]),
  faulty: chance(0.12),
  waits: chance(0.5),
  scopes: chance(0.5),
  lazies: chance(0.45),
  inner: chance(0.45),
  contexts: chance(0.3),
  settings: chance(0.3),
  cycles: chance(0.2),
  templates: chance(0.2),
  processors: chance(0.25),
  transformers: chance(0.12),
  profiles: chance(0.08),
  children: chance(0.3),
  reloads: chance(0.35),
  limits: chance(0.3),
})

/** Mixes of features that chance alone would seldom bring together. */
const THEMES = {
  any: {},
  reloads: { reloads: true, faulty: false, scopes: true, lazies: true, hooks: 0.9, size: 5 },
  limits: { limits: true, waits: true, faulty: false, hooks: 0.9, size: 5 },
}

const optionsOf = ({ chance, maybe, pick, some, below }, style) => ({
  allowPropertyCycles: maybe(style.cycles ? 0.85 : 0.05),
  observe: maybe(0.3),
  instantiate: maybe(0.12),
  closeTimeout: maybe(style.limits && 0.5, () => 50),
  profiles: style.profiles ? pick([['dev'], ['dev'], ['dev', 'test'], []]) : undefined,
  processors: some(style.processors ? 2 : 0, () =>
    chance(0.25)
      ? { intercept: pick(['*', '*0', '*1', 'nothing']) }
      : {
          order: maybe(0.5, () => below(3)),
          beforeInit: maybe(0.6, () => pick(['keep', 'keep', 'same', 'wrap'])),
          afterInit: pick(['keep', 'keep', 'same', 'wrap']),
        },
  ),
})

/** The points in a bean's life at which its code runs. */
const pointsOf = ({ gives, init, destroy, disposer, properties, role }) => [
  'make',
  ...(gives === 'promise' || gives === 'taskEither' ? ['make.end'] : []),
  ...('setter' in properties ? ['set'] : []),
  ...(init ? ['init', 'init'] : []),
  ...(/async|promise/.test(init) ? ['init.end', 'init.end'] : []),
  ...(destroy || disposer ? ['destroy', 'destroy'] : []),
  ...(/async|promise|both/.test(`${destroy}${disposer}`) ? ['destroy.end'] : []),
  ...(role ? [role] : []),
]

const actOf = ({ chance, maybe, pick, weighted }, style, made, ids) => {
  const bean = pick(
    [pick(made), pick(made), pick(made)].sort((a, b) => pointsOf(b).length - pointsOf(a).length).slice(0, 2),
  )
  const shared = ['observe', 'instantiate', ...(style.processors ? ['beforeInit', 'afterInit'] : [])]
  const does = weighted({
    throw: 6,
    throwText: 1,
    callLazies: style.lazies ? 10 : 0,
    get: style.contexts ? 4 : 1,
    getAsync: style.contexts ? 2 : 1,
    scope: style.scopes,
    close: style.contexts ? 3 : 1,
    abort: style.limits,
  })
  return {
    at: chance(0.12) ? `options.${pick(shared)}` : `${bean.label}.${pick(pointsOf(bean))}`,
    nth: maybe(0.6, () => pick([1, 1, 2, 2, 3])),
    does,
    id: ['get', 'getAsync', 'scope'].includes(does) ? pick(ids) : undefined,
    awaits: maybe((does === 'getAsync' || does === 'close') && 0.2),
  }
}

const scriptOf = (dice, style, apps) => {
  const { below, chance, maybe, pick, weighted } = dice
  const script: any[] = []
  const known: any[] = []
  const named = (prefix, app, isScope = false) => {
    known.push({ name: `${prefix}${known.length}`, app, isScope })
    return known.at(-1).name
  }
  const limits = () => ({
    timeout: maybe(style.limits && 0.6, () => 100),
    signal: maybe(style.limits && 0.6),
    aborted: maybe(0.02),
  })
  /** Mostly lets what was just begun finish; else the next steps meet it half way. */
  const pause = (odds) => {
    if (!style.waits) return
    if (chance(style.limits ? odds / 2 : odds)) return void script.push({ do: 'settle' })
    for (const _ of range(style.limits ? 1 + below(4) : 1)) {
      script.push(...dice.some(2, () => ({ do: 'gate', n: below(8) })))
      if (style.limits && chance(0.6)) script.push({ do: pick(['abort', 'timer', 'timer']) })
    }
  }
  const open = (app) => {
    const parent = app ? known.findLast((each) => each.app === app - 1 && !each.isScope)?.name : undefined
    const how = chance(style.waits ? 0.9 : 0.35) ? 'start' : 'resolve'
    script.push({ do: how, app, parent, planned: maybe(0.3), ...(how === 'start' && limits()), as: named('c', app) })
    pause(0.65)
    if (style.waits && chance(0.7)) script.push({ do: 'settle' })
  }
  const reload = ({ name, app }) => {
    const { own, define } = apps[app]
    const edits = dice.some(2, () => {
      const slot = pick(own)
      const edit = weighted({ redefine: 8, remove: 1, add: 1 })
      if (edit === 'add') return ['added', define({ id: 'added', is: 'singleton', kind: 'Plain', tags: [], rank: 99 })]
      return [slot.id, edit === 'remove' ? null : define(slot)]
    })
    script.push({
      do: 'reload',
      on: name,
      app,
      edits: Object.fromEntries(edits),
      settings: maybe(style.settings && 0.6, () => pick([{ host: 'db.other' }, { port: '6543' }, { port: 'none' }])),
      options: maybe(0.2, () => optionsOf(dice, style)),
      planned: maybe(0.15),
      ...limits(),
      as: named('c', app),
    })
  }

  open(0)
  for (const turn of range(3 + below(16))) {
    const unclosed = known.filter(({ isClosed }) => !isClosed)
    const among = unclosed.length && chance(0.85) ? unclosed : known
    const target = chance(0.5) ? among.at(-1) : pick(among)
    const { app } = target
    const slots = apps[app].slots.filter(
      ({ inScope, is }) => is !== 'template' && (target.isScope ? inScope || chance(0.3) : !inScope),
    )
    const idOf = () => (chance(0.03) ? 'b' : pick(slots.length && chance(0.9) ? slots : apps[app].slots).id)
    const on = style.contexts && chance(0.12) ? 'held' : target.name
    const key = () =>
      chance(0.06)
        ? { ofClass: pick(['Store', 'SqlStore', 'Handler']) }
        : { id: idOf(), check: maybe(0.06, () => pick(['Store', 'Plain'])) }
    const step = weighted({
      get: 12,
      getAsync: style.waits ? 10 : 2,
      scope: style.scopes ? (known.some(({ isScope }) => isScope) ? 4 : 20) : 1,
      beans: 1,
      call: style.processors ? 2 : 0,
      lazy: style.lazies ? 4 : 0,
      close: turn > 3 ? 3 : 1,
      dispose: turn > 3,
      reload: style.reloads ? 7 : 0,
      open: apps.length > 1 ? (known.some((each) => each.app) ? 2 : 20) : 1,
      graph: 1,
    })
    if (step === 'open') open(Math.min(app + 1, apps.length - 1))
    else if (step === 'reload') reload(known.findLast((each) => each.app === app && (!each.isScope || chance(0.03))))
    else if (step === 'scope') {
      const values = weighted({ all: 16, none: target.isScope ? 16 : 1, extra: 1 })
      script.push({ do: step, on, app, values, as: named('s', app, true) })
    } else if (step === 'graph') {
      const format = pick(['text', 'mermaid', 'dot', 'json'])
      script.push({ do: step, app: 0, format, focus: maybe(0.3, () => pick(apps[0].slots).id) })
    } else if (step === 'lazy') script.push({ do: step, n: below(8) })
    else script.push({ do: step, on, ...(['get', 'getAsync', 'call'].includes(step) && key()) })
    if (step === 'close' || step === 'dispose') target.isClosed = true
    if (['getAsync', 'close', 'dispose', 'reload'].includes(step)) pause(0.45)
  }
  if (style.faulty) script.push({ do: 'graph', app: 0, format: pick(['text', 'mermaid', 'dot', 'json']) })
  return script
}

/** The scenario of a seed. */
export const generate = (seed) => {
  const dice = diceOf(seed)
  const style = { ...styleOf(dice), ...THEMES[dice.weighted({ any: 7, reloads: 2, limits: 1 })] }
  const made: any[] = []
  const apps: any[] = []
  for (const prefix of ['b', 'k', 'g'].slice(0, style.children ? dice.pick([2, 2, 2, 3]) : 1)) {
    const above = apps.at(-1)?.slots ?? []
    const own = slotsOf(dice, style, prefix, above)
    const slots = [...above, ...own]
    const define = definer(dice, style, slots, made)
    const defined = (some) => Object.fromEntries(some.map((slot) => [slot.id, define(slot)]))
    // A replacement that names its own id wraps the old bean, which release 0.1.0 took for a cycle.
    const swaps = () =>
      Object.entries(defined(own.filter(({ kind }) => kind && dice.chance(0.3)))).filter(
        ([id, bean]) => !JSON.stringify(bean).includes(`"${id}"`),
      )
    const data = {
      format: style.format,
      beans: defined(dice.shuffled(own)),
      merged: dice.maybe(style.faulty && 0.15, () => defined([dice.pick(own)])),
      replaced: dice.maybe(0.12, () => Object.fromEntries(swaps())),
      settings: style.settings ? SETTINGS : undefined,
      overrides: dice.maybe(style.settings && 0.15, () => ({ [`${dice.pick(own).id}.count`]: '12' })),
      options: optionsOf(dice, style),
    }
    apps.push({ own, slots, define, data })
  }
  const script = scriptOf(dice, style, apps)
  const ids = apps.at(-1).slots.map(({ id }) => id)
  const acts = dice.some(made.length ? dice.pick([0, 2, 3, 6]) : 0, () => actOf(dice, style, made, ids))
  const scenario = { seed, apps: apps.map(({ data }) => data), acts, script, closesOldestFirst: dice.maybe(0.5) }
  return JSON.parse(JSON.stringify(scenario))
}
