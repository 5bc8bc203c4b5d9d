// Spring's CustomEditorConfigurer: its property editors become converters.
import * as E from 'fp-ts/lib/Either.js'
import type { Classes } from '../definitions/classes.js'
import { textOf } from '../definitions/data.js'
import { methodOf } from '../definitions/members.js'
import type { Bean, Codec, Definitions, Injection } from '../definitions/records.js'
import { patch } from '../definitions/walk.js'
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

/** The converters that the configurers among transformed definitions have collected, by the name of their type. */
export const editorsIn = ({ entries }: Definitions, classes: Classes | undefined): Record<string, Codec> => {
  const converters = new Map<string, Codec>()
  for (const entry of entries) {
    if (entry._tag !== 'Definition' || entry.bean._tag !== 'Value') continue
    if ((entry.replaces as Bean | undefined)?.class !== CustomEditorConfigurer) continue
    for (const [type, editor] of (entry.bean.value as CustomEditorConfigurer).customEditors)
      for (const name of namesOf(type, classes)) converters.set(name, converterOf(name, editor as Editor))
  }
  return Object.fromEntries(converters)
}
