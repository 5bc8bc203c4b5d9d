// Reads the settings that an entry of a bean file asks for.

import { broken } from '../../definitions/checked.js'
import type { Entry, Injection, Location, NamedSource, SettingsFiles } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'
import { precedence } from '../../settings/precedence.js'
import { settingIn } from '../../settings/sources.js'
import { isInline } from '../../transformers/declared.js'
import { filesAt, type Surroundings } from './locations.js'
import { readSource } from './sources.js'

/** Settings as a plain object. Only what stands in the bean file itself may hold placeholders. */
const structOf = (sources: ReadonlyArray<NamedSource>, { layers }: SettingsFiles): Injection => {
  const byKey = new Map(
    sources.toReversed().flatMap((source) => Object.keys(source.values).map((key) => [key, source] as const)),
  )
  const winnerOf = precedence(sources)
  // The items of a list that a later one replaces are gone.
  const kept = [...byKey].filter(([key, source]) => !key.includes('[') || winnerOf(key)?.source === source)
  const entries = kept.map(([key, source]): [Injection, Injection] => {
    const setting = settingIn(source, key)
    const value = source.values[key] as string
    const parts = [layers.includes(source) ? value : { literal: value }]
    return [
      { _tag: 'Value', value: key },
      { _tag: 'Text', parts, settings: setting ? [setting] : [] },
    ]
  })
  return { _tag: 'Struct', entries }
}

/** The entry with its settings read, and what went wrong on the way. */
export const withSettings = async (
  entry: Extract<Entry, SettingsFiles>,
  around: Surroundings,
  onMissing: ((location: Location) => void) | undefined,
): Promise<readonly [Entry, ReadonlyArray<BeanError>]> => {
  const errors: BeanError[] = []
  // The one that wins comes first.
  const sources: NamedSource[] = []
  for (const layer of entry.layers) {
    if (isInline(layer)) {
      sources.unshift(layer)
      continue
    }
    const found = await filesAt(layer, around)
    if (found._tag === 'Left' && onMissing) onMissing(layer)
    else if (found._tag === 'Left') errors.push(...found.left)
    for (const path of found._tag === 'Right' ? found.right : []) {
      around.touch(path)
      const source = await readSource(path, layer.encoding ?? around.encoding, layer.at, around.touch)
      if (source._tag === 'Left') errors.push(...source.left)
      else sources.unshift(source.right)
    }
  }
  if (entry._tag === 'SettingsBean') {
    const { layers, ...rest } = entry
    return [{ ...rest, _tag: 'Definition', bean: errors.length ? broken() : structOf(sources, entry) }, errors]
  }
  const mode = entry._tag === 'Placeholders' ? entry.system : 'never'
  const system = around.system.filter(({ literal }) => mode !== 'never' && !(literal && 'noEnvironment' in entry))
  return [{ ...entry, sources: mode === 'override' ? [...system, ...sources] : [...sources, ...system] }, errors]
}
