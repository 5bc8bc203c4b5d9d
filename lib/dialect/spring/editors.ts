// Spring's CustomEditorConfigurer: its property editors become converters.
import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../../definitions/checked.js'
import { NONE } from '../../definitions/data.js'
import type { Bean, Definitions, Entry, Injection } from '../../definitions/records.js'
import type { Codec } from '../../definitions/schema.js'
import { childrenOf, patch } from '../../definitions/walk.js'
import { invalid } from '../../errors/errors.js'
import { methodOf } from '../../resolver/language/members.js'
import type { Classes } from '../classes.js'
import { entryFor } from './lifecycle.js'

interface Editor {
  setAsText(text: string): void
  getValue(): unknown
}

/** Collects editors by the type that they make. Its `postProcessBeanFactory` has it built among the transformers. */
export class CustomEditorConfigurer {
  customEditors = new Map<unknown, unknown>()
  propertyEditorRegistrars: Iterable<{ registerCustomEditors(registry: unknown): void }> = []
  order = 0

  postProcessBeanFactory(): void {
    const registerCustomEditor = (type: unknown, editor: unknown): void => void this.customEditors.set(type, editor)
    for (const registrar of this.propertyEditorRegistrars) registrar.registerCustomEditors({ registerCustomEditor })
    for (const editor of this.customEditors.values())
      if (!methodOf(editor, 'setAsText') || !methodOf(editor, 'getValue'))
        throw new Error('a property editor needs the methods setAsText and getValue')
  }
}

const editorBean = (given: Injection): Injection =>
  given._tag === 'Text'
    ? { _tag: 'Bean', class: textOf(given).trim(), args: [], properties: [], fromFile: true, at: given.at }
    : given

/** Makes an inner bean of each editor that is given as the name of its class. */
export const withEditorBeans = (bean: Bean): Bean => ({
  ...bean,
  properties: bean.properties.map((property) => {
    const { name, value } = property
    if (name !== 'customEditors' || !('entries' in value)) return property
    const entries = value.entries.map(([type, editor]) => [type, editorBean(editor)] as const)
    return patch(property, { value: { ...value, _tag: 'Map', entries } })
  }),
})

/** The names that a type goes by: that in the file, and those in the declarations of classes. */
const namesOf = (type: unknown, classes: Classes | undefined): string[] => {
  if (typeof type === 'function') {
    const keys = Object.keys(classes ?? {}).filter((key) => entryFor(key, classes)?.class === type)
    return keys.length ? keys.flatMap((key) => namesOf(key, classes)) : [type.name]
  }
  const entry = entryFor(type, classes)
  return [`${type}`, entry?.declared?.instance?.name ?? entry?.class.name ?? `${type}`.replace(/.*[.$]/, '')]
}

const converterOf = (name: string, editor: Editor): Codec => ({
  name,
  decode: (text) => {
    editor.setAsText(text)
    return E.right(editor.getValue())
  },
})

/** The configurer that a definition holds, once it has run. */
const configurerIn = (entry: Entry): CustomEditorConfigurer | undefined =>
  entry._tag === 'Definition' &&
  entry.bean._tag === 'Value' &&
  (entry.replaces as Bean | undefined)?.class === CustomEditorConfigurer
    ? (entry.bean.value as CustomEditorConfigurer)
    : undefined

/** The converters that the configurers among transformed definitions have collected, by the name of their type. */
export const editorsIn = ({ entries }: Definitions, classes: Classes | undefined): Record<string, Codec> => {
  const converters = new Map<string, Codec>()
  for (const entry of entries)
    for (const [type, editor] of configurerIn(entry)?.customEditors ?? NONE)
      for (const name of namesOf(type, classes)) converters.set(name, converterOf(name, editor as Editor))
  return Object.fromEntries(converters)
}

/** A warning if there are editors, but nothing that says which text is of their types. */
export const idleEditors = (definitions: Definitions, classes: Classes | undefined): Entry[] => {
  const configurer = definitions.entries.find(configurerIn)
  if (!configurer || Object.keys(classes ?? {}).some((name) => entryFor(name, classes)?.declared)) return []
  const editors = editorsIn(definitions, classes)
  const isEdited = (injection: Injection): boolean =>
    ('as' in injection && typeof injection.as === 'string' && Object.hasOwn(editors, injection.as)) ||
    childrenOf(injection).some(isEdited)
  if (definitions.entries.some((entry) => entry._tag === 'Definition' && isEdited(entry.bean))) return []
  const hint = 'Generate classes with `beanfold classes`, or write <value type="…">.'
  const warning = invalid('no property editor is used, since no type is known', { at: configurer.at, hint })
  return [{ _tag: 'Warnings', warnings: [warning] }]
}
