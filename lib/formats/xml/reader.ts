import type { Entry, Injection } from '../../definitions/records.js'
import type { BeanError } from '../../errors/errors.js'
import type { Element } from './elements.js'
import type { Grammar } from './grammar.js'

/** The `default-*` attributes in force. */
export interface Defaults {
  readonly lazy: boolean
  readonly merge: boolean
  readonly autowire: string
  /** Patterns for the ids of the beans that autowiring by type may choose. */
  readonly candidates: string | undefined
  readonly init: string | undefined
  readonly destroy: string | undefined
}

/** What is at hand while one `<beans>` element is read. */
export interface Reader extends Grammar {
  readonly defaults: Defaults
  /** The file's own configurer uses `#{`, so that is no expression. */
  readonly hasHashPrefix: boolean
  /** The file names a schema of Spring 3.0 or older, whose defaults differ. */
  readonly isOld: boolean
  readonly fail: (error: BeanError) => void
  readonly add: (entry: Entry) => void
  /** Beans hold values and values hold beans. This is the way back. */
  readonly innerBean: (reader: Reader, element: Element) => Injection
}

export const attribute = ({ attributes }: Element, name: string): string | undefined => attributes.get(name)?.value

/** An attribute that is `true`, `false`, or `default` for what holds outside. */
export const flag = (element: Element, name: string, otherwise = false): boolean => {
  const value = attribute(element, name)?.trim()
  return value === undefined || value === 'default' ? otherwise : value === 'true'
}

/** Names apart by commas, semicolons or spaces. */
export const tokens = (text: string | undefined): string[] => text?.split(/[,;\s]+/).filter(Boolean) ?? []

/** `pool-size` as `poolSize`. */
export const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
