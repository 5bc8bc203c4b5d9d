// Reads the settings that an entry of a bean file asks for.

import { broken } from '../../definitions/checked.js'
import type {
  Entry,
  Injection,
  Location,
  NamedSource,
  Profiles,
  SettingsFiles,
  Warnings,
} from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { precedence } from '../../settings/precedence.js'
import { settingIn } from '../../settings/sources.js'
import { isInline } from '../../transformers/declared.js'
import { filesAt, type Loading } from './locations.js'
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

interface WithSettings {
  readonly result: Entry
  readonly errors: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<Warnings>
}

/** A warning that counts only if `selectProfiles` later activates one of `profiles`. */
const chosenTooEarly = (file: string, profiles: Profiles): Warnings => {
  const message = 'the documents of this file were chosen before selectProfiles gave the profiles'
  return {
    _tag: 'Warnings',
    profiles,
    warnings: [invalid(message, { at: { file }, hint: 'Give the profiles to loadFile.' })],
  }
}

/** The entry with its settings read, and what went wrong on the way. */
export const withSettings = async (
  entry: Extract<Entry, SettingsFiles>,
  loading: Loading,
  onMissing: ((location: Location) => void) | undefined,
): Promise<WithSettings> => {
  const warnings: Warnings[] = []
  const errors: BeanError[] = []
  // The one that wins comes first.
  const sources: NamedSource[] = []
  for (const layer of entry.layers) {
    if (isInline(layer)) {
      sources.unshift(layer)
      continue
    }
    const found = await filesAt(layer, loading)
    if (found._tag === 'Left' && onMissing) onMissing(layer)
    else if (found._tag === 'Left') errors.push(...found.left)
    for (const path of found._tag === 'Right' ? found.right : []) {
      loading.touch(path)
      const source = await readSource(path, {
        ...loading,
        profiles: loading.profiles?.length ? loading.profiles : undefined,
        encoding: layer.encoding ?? loading.encoding,
        at: layer.at,
        onChoice: (others) => {
          if (!loading.profiles && others.length) warnings.push(chosenTooEarly(path, others))
        },
      })
      if (source._tag === 'Left') errors.push(...source.left)
      else sources.unshift(source.right)
    }
  }
  if (entry._tag === 'SettingsBean') {
    const { layers, traits, ...rest } = entry
    const bean = errors.length ? broken() : { ...structOf(sources, entry), ...traits }
    // `plan` never sees these sources, so it cannot report their warnings.
    for (const source of sources) if (source.warnings) warnings.push({ _tag: 'Warnings', warnings: source.warnings })
    return { result: { ...rest, _tag: 'Definition', bean }, errors, warnings }
  }
  const mode = entry._tag === 'Placeholders' ? entry.system : 'never'
  const system = loading.system.filter(({ literal }) => mode !== 'never' && !(literal && 'noEnvironment' in entry))
  const all = mode === 'override' ? [...system, ...sources] : [...sources, ...system]
  return { result: { ...entry, sources: all }, errors, warnings }
}
