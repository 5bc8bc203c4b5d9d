// Generates the beans of one application, as plain data. Each bean is first given a slot, which says how others find
// it. A bean needs only earlier slots, so the wiring is sound unless the application is to be `faulty`.
import { range } from './dice.js'
import { FAULTY, SOUND } from './fixed.js'

export const SETTINGS = { host: 'db.internal', port: '5432', url: 'pg://${host}:${port}', on: 'yes' }

const KINDS = ['Plain', 'Plain', 'Store', 'SqlStore', 'Handler']
const TAGS = ['red', 'blue']

const isMade = ({ is }) => ['singleton', 'prototype', 'scoped'].includes(is)
const isOfKind = (slot, kind) => slot.kind === kind || (slot.kind === 'SqlStore' && kind === 'Store')

/** The slots of an application. A child's may take ids of its parent's. */
export const slotsOf = (dice, style, prefix, above) => {
  const free = dice.shuffled(above)
  return range(1 + dice.below(style.size)).map((i) => {
    const shadowed = dice.maybe(0.15, () => free.pop())
    const is = dice.weighted({
      singleton: 10,
      prototype: 4,
      scoped: style.scopes ? 7 : 0,
      supplied: style.scopes ? 1 : 0,
      injection: 3,
      template: style.templates ? 2 : 0,
      processor: style.processors ? 2 : 0,
      transformer: style.transformers ? 2 : 0,
    })
    const slot: any = { id: shadowed?.id ?? `${prefix}${i}`, is, rank: above.length + i }
    slot.inScope = is === 'scoped' || is === 'supplied' || (is === 'prototype' && style.scopes && dice.chance(0.4))
    if (isMade(slot)) Object.assign(slot, { kind: dice.pick(KINDS), tags: TAGS.filter(() => dice.chance(0.2)) })
    return slot
  })
}

/** Gives a function from a slot to a new definition for it. Every bean with a recipe is added to `made`. */
export const definer = (dice, style, slots, made) => {
  const { chance, maybe, pick, some, weighted } = dice
  const isFile = style.format === 'yaml' || style.format === 'stored'
  const isSloppy = () => style.faulty && chance(0.2)
  const mayUse = (from, to) => to.is !== 'template' && (from.inScope || !to.inScope)
  const isBefore = (from, to) => mayUse(from, to) && to.rank < from.rank
  const visible = slots.filter((slot) => slots.findLast(({ id }) => id === slot.id) === slot)

  const idFor = (from, fits = isBefore) =>
    isSloppy() ? pick([...slots.map(({ id }) => id), 'ghost']) : pick(visible.filter((to) => fits(from, to)))?.id
  const refFor = (from, fits?) => {
    const id = idFor(from, fits)
    return id ? { ref: id } : { value: 1 }
  }
  const search = (from, depth, injection, isFound, most = Number.POSITIVE_INFINITY) => {
    const found = slots.filter((slot) => (slot !== from || depth > 0) && isFound(slot))
    return (found.length <= most && found.every((to) => isBefore(from, to))) || isSloppy() ? injection : refFor(from)
  }
  const setting = () =>
    isSloppy()
      ? pick([{ placeholder: 'hots' }, { placeholder: 'host', as: 'int' }, { text: '${nowhere}/${host}' }])
      : pick([
          { placeholder: 'host' },
          { placeholder: 'url' },
          { placeholder: 'port', as: 'int' },
          { placeholder: 'on', as: 'boolean' },
          { placeholder: 'size', as: 'number', default: '1.5' },
          { text: 'http://${host}/${path:home}' },
          { text: '${port}0', as: 'int' },
        ])

  const injection = (from, depth) => {
    const kind = pick(KINDS.slice(2))
    const tag = pick(TAGS)
    const byName = maybe(0.3)
    const shadowed = slots.find((slot) => slot.id === from.id && isBefore(from, slot))
    const choices = {
      ref: () => refFor(from),
      value: () => ({ value: pick([0, 7, 'word', null, true]) }),
      given: () => ({ given: pick(['one', 'two']) }),
      optional: () => ({ ...(chance(0.5) ? { ref: 'absent' } : refFor(from)), optional: true, lazy: maybe(0.2) }),
      lazy: () => ({ ...refFor(from, mayUse), lazy: true }),
      byClass: () =>
        search(
          from,
          depth,
          { ofClass: kind, optional: isSloppy() ? undefined : true, lazy: maybe(0.15) },
          (slot) => isOfKind(slot, kind),
          chance(0.1) ? 2 : 1,
        ),
      allOfClass: () => search(from, depth, { allOfClass: kind, byName }, (slot) => isOfKind(slot, kind)),
      allTagged: () => search(from, depth, { allTagged: tag, byName }, (slot) => slot.tags?.includes(tag)),
      collection: () => ({
        collection: pick(['list', 'set', 'struct', 'map']),
        items: some(3, () => injection(from, depth + 1)),
      }),
      inner: () => bean(from, depth + 1),
      context: () => ({ context: true }),
      idref: () => ({ idref: idFor(from, mayUse) ?? from.id }),
      inParent: () => ({ ref: from.id, inParent: true }),
      fixed: () => ({ fixed: pick(style.faulty && chance(0.6) ? FAULTY : SOUND) }),
      setting,
    }
    return choices[
      weighted({
        ref: 14,
        value: 1,
        given: 1,
        optional: 1,
        lazy: style.lazies ? 5 : 0,
        byClass: 2,
        allOfClass: 1,
        allTagged: 1,
        collection: depth < 2 ? 2 : 0,
        inner: depth < 2 && style.inner ? 4 : 0,
        context: style.contexts ? 4 : 0,
        idref: isFile,
        fixed: isFile ? 4 : 0,
        inParent: isFile && shadowed ? 8 : 0,
        setting: style.settings ? 4 : 0,
      })
    ]()
  }

  const hook = (odds, mayWait) =>
    maybe(odds, () =>
      isSloppy() && chance(0.3)
        ? 'misspelt'
        : weighted({
            method: 4,
            function: 3,
            ifPresent: isFile,
            off: 1,
            asyncMethod: mayWait ? 3 : 0,
            asyncFunction: mayWait ? 2 : 0,
            promiseMethod: mayWait ? 2 : 0,
            promiseFunction: mayWait,
          }),
    )

  const properties = (from, depth) => {
    const isPeer = (_, to) => mayUse(from, to) && (to.is === from.is || chance(0.05))
    const names = ['field', 'other', 'setter', 'nested.size', ...(isSloppy() ? ['feild'] : [])]
    const given = () =>
      style.cycles && chance(from.is === 'prototype' ? 0.05 : 0.7) ? refFor(from, isPeer) : injection(from, depth)
    const entries = some(style.cycles || chance(0.4) ? 2 : 0, () => [pick(names), given()])
    if (style.settings && chance(0.1)) entries.push(['count', { text: '${port}' }])
    return Object.fromEntries(entries)
  }

  const recipe = (from, mayWait) => {
    const holder = pick(visible.filter((to) => isBefore(from, to) && isMade(to)))?.id
    const by = weighted({
      class: 24,
      factory: 9,
      static: 3,
      method: holder ? 3 : 0,
      passOn: 1,
      factoryBean: 2 * +isFile,
    })
    if (by === 'class') return {}
    if (by === 'factoryBean') return { by, each: maybe(0.4) }
    const gives = weighted({ bean: 4, either: 2, promise: mayWait ? 5 : 0, taskEither: mayWait ? 2 : 0 })
    return { by, gives, holder: by === 'method' ? holder : undefined, typed: maybe(0.7) }
  }

  const bean = (owner, depth) => {
    const from = depth && chance(0.15) ? { ...owner, is: 'prototype' } : owner
    const role = !depth && ['processor', 'transformer'].includes(from.is) ? from.is : undefined
    const mayWait = style.waits && from.is !== 'transformer'
    const isNamed = !depth && isMade(from)
    const spec = {
      label: `${from.id}${depth ? 'i' : ''}_${made.length}`,
      scope: ['prototype', 'scoped'].includes(from.is) && (!depth || from !== owner) ? from.is : undefined,
      owner: from.is,
      kind: role ?? (isNamed ? from.kind : 'Plain'),
      role,
      ...(from.is === 'template' && !depth ? { abstract: true } : role ? {} : recipe(from, mayWait)),
    }
    made.push(spec)
    const parent = pick(visible.filter((to) => to.is === 'template' && to.rank < from.rank && to.id[0] === from.id[0]))
    return Object.assign(spec, {
      args: some(role ? 1 : chance(0.06) ? 8 : Math.max(1, (style.cycles ? 1 : 3) - depth), () =>
        injection(from, depth),
      ),
      byIndex: maybe(isFile && 0.15),
      properties: properties(from, depth),
      init: hook(style.hooks, mayWait),
      destroy: hook(style.hooks, style.waits),
      disposer: maybe(style.hooks / 2, () => pick(style.waits ? ['sync', 'async', 'both'] : ['sync'])),
      lazy: maybe(from.is === 'singleton' && !depth && 0.3),
      dependsOn: maybe(0.12, () => [idFor(from)].filter(Boolean)),
      parent: maybe(0.5, () => (isSloppy() ? idFor(from) : parent?.id)),
      autowire: maybe(isFile && 0.05),
      order: maybe(!depth && 0.3, () => dice.below(3)),
      ...(isNamed && {
        tags: from.tags.length ? from.tags : undefined,
        primary: maybe(0.2),
        hidden: maybe(isFile && 0.05),
        profiles: maybe(style.profiles && 0.2, () => [pick(['dev', 'dev', '!test', 'test', 'dev & !cloud'])]),
      }),
    })
  }

  return (slot) => {
    if (slot.is === 'supplied') return { supplied: true }
    return slot.is === 'injection' ? injection(slot, 0) : bean(slot, 0)
  }
}
