// What can only be settled once every file has been read.

import { textOf } from '../../definitions/checked.js'
import { pushTo } from '../../definitions/data.js'
import type { Entry, Location, SettingsFiles } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import { withAnnotationConfig } from './annotations.js'
import { BEAN_PREFIX, inlineOf } from './configurers.js'
import { withSpecialBeans } from './special.js'

type Layers = SettingsFiles['layers']

/** Gives each anonymous bean the first free number after its class's name. */
const numbered = (entries: ReadonlyArray<Entry>): Entry[] => {
  const counts = new Map<string, number>()
  return entries.map((entry) => {
    if (!('anonymous' in entry)) return entry
    const name = entry.id.replace(/#\d+$/, '')
    const count = counts.get(name) ?? 0
    counts.set(name, count + 1)
    return { ...entry, id: `${name}#${count}` }
  })
}

/** Replaces each reference from a configurer to a bean with the locations or properties that the bean holds. */
export const finishXml = (given: ReadonlyArray<Entry>): Entry[] => {
  const entries = withSpecialBeans(numbered(withAnnotationConfig(given)))
  const byId = new Map<string, Entry[]>()
  for (const entry of entries) if ('id' in entry) pushTo(byId, entry.id, entry)

  return entries.flatMap((entry) => {
    if (!('layers' in entry)) return entry
    const errors: BeanError[] = []
    const refuse = (error: BeanError): Layers => {
      errors.push(error)
      return []
    }
    const behind = (layer: Location, id: string, path: ReadonlyArray<string>): Layers => {
      const { at } = layer
      const candidates = byId.get(id) ?? []
      // The last definition that is active under all the profiles that this entry is active under.
      const target = candidates.findLast(({ profiles }) => !profiles || `${profiles}` === `${entry.profiles}`)
      if (path.includes(id)) return refuse({ _tag: 'Cycle', path: [...path.slice(path.indexOf(id)), id], at })
      if (!candidates.length)
        return refuse({ _tag: 'MissingBean', id, at, neededBy: [], suggestion: nearest(id, byId.keys()) })
      if (!target || target !== candidates.at(-1))
        return refuse(
          invalid(`which ${quote(id)} a configurer gets depends on the profiles`, {
            at,
            hint: 'Give loadFile the profiles.',
          }),
        )
      if ('layers' in target) return resolved(target.layers, [...path, id])
      const bean = 'bean' in target ? target.bean : undefined
      if (bean?._tag === 'Ref') return behind(layer, `${bean.target}`, [...path, id])
      if (bean && 'items' in bean && bean.items.every((item) => 'parts' in item))
        return bean.items.map((item) => ({ ...layer, path: textOf(item).trim(), onClasspath: true }))
      const inline = bean && inlineOf(bean)
      return inline
        ? [inline]
        : refuse(
            invalid(`a configurer runs before ${quote(id)} can be built`, {
              at,
              hint: 'Give it <util:properties>, or use a transformer bean.',
            }),
          )
    }
    const resolved = (layers: Layers, path: ReadonlyArray<string>): Layers =>
      layers.flatMap((layer) =>
        'path' in layer && layer.path.startsWith(BEAN_PREFIX) && !errors.length
          ? behind(layer, layer.path.slice(BEAN_PREFIX.length), path)
          : layer,
      )
    const layers = resolved(entry.layers, [])
    return errors.length
      ? { _tag: 'Faults', errors, ...(entry.profiles && { profiles: entry.profiles }) }
      : { ...entry, layers }
  })
}
