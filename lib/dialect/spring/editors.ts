// Spring's property editors, which become converters, and its CustomEditorConfigurer.

import * as E from 'fp-ts/lib/Either.js'
import { textOf } from '../../definitions/checked.js'
import type { Bean, Definitions, Entry, Injection, Value } from '../../definitions/records.js'
import type { Codec } from '../../definitions/schema.js'
import { childrenOf, patch } from '../../definitions/walk.js'
import { invalid } from '../../errors/errors.js'
import { type Code, codeOf } from '../class-names.js'
import type { Classes } from '../classes.js'
import { type BeanRegistry, EDITORS, type Editor, type Registered } from './registry.js'

/** Hands its editors to the registry. */
export class CustomEditorConfigurer {
  customEditors = new Map<unknown, unknown>()
  propertyEditorRegistrars: Iterable<never> = []
  order = Number.MAX_VALUE

  getOrder(): number {
    return this.order
  }

  postProcessBeanFactory(registry: BeanRegistry): void {
    for (const registrar of this.propertyEditorRegistrars) registry.addPropertyEditorRegistrar(registrar)
    for (const [type, editor] of this.customEditors) registry.registerCustomEditor(type as string, editor as never)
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

/** The names that a type goes by: the one in the file, and those in the declarations of classes. */
const namesOf = (type: unknown, code: Code): string[] => {
  if (typeof type === 'function') {
    const keys = Object.keys(code.classes ?? {}).filter((key) => code.entryOf(key)?.class === type)
    return keys.length ? keys.flatMap((key) => namesOf(key, code)) : [type.name]
  }
  const entry = code.entryOf(`${type}`)
  return [`${type}`, entry?.declared?.instance?.name ?? entry?.class.name ?? `${type}`.replace(/.*[.$]/, '')]
}

const converterOf = (name: string, editor: Editor): Codec => ({
  name,
  decode: (text) => {
    editor.setAsText(text)
    return E.right(editor.getValue())
  },
})

const registeredIn = ({ entries }: Definitions): Registered[] =>
  entries.flatMap((entry) =>
    entry._tag === 'Definition' && entry.privateTo === EDITORS ? ((entry.bean as Value).value as Registered) : [],
  )

/** The editors that post-processors have registered, as converters by the name of their type. */
export const editorsIn = (definitions: Definitions, classes: Classes | undefined): Record<string, Codec> =>
  Object.fromEntries(
    registeredIn(definitions).flatMap(({ type, editor }) =>
      namesOf(type, codeOf(classes)).map((name) => [name, converterOf(name, editor)]),
    ),
  )

const PRIMITIVE = /^(java\.lang\.)?(string|number|boolean|int|integer|long|double|float)$/i

/** Warns of editors that no text can reach. */
export const idleEditors = (definitions: Definitions, code: Code): Entry[] => {
  const registered = registeredIn(definitions)
  if (!registered.length) return []
  const editors = editorsIn(definitions, code.classes)
  const isEdited = (injection: Injection): boolean =>
    ('as' in injection && typeof injection.as === 'string' && Object.hasOwn(editors, injection.as)) ||
    childrenOf(injection).some(isEdited)
  const warnings = registered.flatMap(({ type, at }) => {
    const name = namesOf(type, code).find((each) => PRIMITIVE.test(each))
    return name ? invalid(`an editor for ${name} is not used`, { at, hint: "Give the class's entry a schema." }) : []
  })
  const hint = 'Generate classes with `beanfold classes`, or write <value type="…">.'
  if (!code.isDeclared && !definitions.entries.some((entry) => entry._tag === 'Definition' && isEdited(entry.bean)))
    warnings.push(invalid('no property editor is used, since no type is known', { at: registered[0]?.at, hint }))
  return warnings.length ? [{ _tag: 'Warnings', warnings }] : []
}
