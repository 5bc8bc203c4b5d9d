// Which source wins a key.

import { freeze } from '../definitions/checked.js'
import { own } from '../definitions/data.js'
import type { NamedSource, Setting } from '../definitions/records.js'
import { itemsOf } from './parse.js'
import { type Found, settingIn } from './sources.js'

export interface Winner extends Found {
  /** The variable of the environment that a file's setting wins over. */
  readonly hidden?: Setting | undefined
}

/** The winning setting, with a note of the sources that it overrules. */
export const winnerAmong = (first: Found, others: ReadonlyArray<Found>): Winner => {
  if (!others.length) return first
  const overruled = others.map(({ setting: { source, at } }) => ({ source, ...(at && { at }) }))
  const hidden = others.find(({ source }) => first.source.isFile && source.relaxed && !source.isFile)?.setting
  return { ...first, setting: freeze({ ...first.setting, overruled }), hidden }
}

const INDEX = /\[\d+\]/g

/** The lists that a source starts with item 0. In code, a field of an item leaves the rest of the list alone. */
const listsIn = ({ values, relaxed, isFile }: NamedSource): Set<string> =>
  new Set(
    Object.keys(relaxed ? {} : values).flatMap((key) =>
      Array.from(key.matchAll(isFile ? /\[0\]/g : /\[0\]$/g), ({ index }) => key.slice(0, index)),
    ),
  )

/** Makes the lookup of a key. The first source with the key wins, and a source's list hides later sources' items. */
export const precedence = (sources: ReadonlyArray<NamedSource>): ((key: string) => Winner | undefined) => {
  const lists: Array<Set<string> | undefined> = []
  const startsList = (index: number, key: string): boolean => {
    lists[index] ??= listsIn(sources[index] as NamedSource)
    return lists[index].has(key)
  }

  /** An item of a list that is written with commas. */
  const itemIn = (source: NamedSource, key: string): Setting | undefined => {
    const [, list, index] = /^(.*)\[(\d+)\]$/s.exec(key) ?? []
    const whole = list === undefined || settingIn(source, `${list}[0]`) ? undefined : settingIn(source, list)
    const value = whole && itemsOf(whole.value)[Number(index)]
    return whole && value !== undefined ? { ...whole, key, value } : undefined
  }

  /** A list that is written item by item, as one text. */
  const joinedIn = (source: NamedSource, key: string): Setting | undefined => {
    const items: Setting[] = []
    for (let item = settingIn(source, `${key}[0]`); item; item = settingIn(source, `${key}[${items.length}]`))
      items.push(item)
    return items[0] && { ...items[0], key, value: items.map(({ value }) => value).join(',') }
  }

  return (key) => {
    const found = sources.map((source) => settingIn(source, key))
    const around = key.includes('[') ? Array.from(key.matchAll(INDEX), ({ index }) => key.slice(0, index)) : []
    if (
      !around.length &&
      !found.some(Boolean) &&
      !sources.some(({ values, relaxed }) => !relaxed && own(values, `${key}[0]`) != null)
    )
      return undefined
    for (const [index, source] of sources.entries()) {
      const setting = found[index] ?? (source.relaxed ? undefined : joinedIn(source, key)) ?? itemIn(source, key)
      if (setting) {
        const others = sources.flatMap((other, i) =>
          i > index && found[i] ? { source: other, setting: found[i] } : [],
        )
        return winnerAmong({ setting, source }, others)
      }
      if (around.some((list) => settingIn(source, list) || startsList(index, list))) break
    }
    return undefined
  }
}
