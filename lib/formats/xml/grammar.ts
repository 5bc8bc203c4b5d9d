// Which attributes and children each of Spring's elements takes, and what to say of those with no meaning here.
import { own } from '../../definitions/data.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { nearest } from '../../errors/suggest.js'
import type { Element, Name } from './elements.js'

/** Attributes (`!` marks those that are required, and `=` the values that one takes), and children. */
type Rule = readonly [attributes: string, children?: string]

const FLAG = 'true|false'
const INHERITED = `${FLAG}|default`
const AUTOWIRE = 'default|no|byName|byType|constructor|autodetect'
const VALUES =
  'bean ref idref value null array list set map props util:list util:set util:map util:properties fold:all fold:all-by-name fold:context'
const SETTINGS = `id location properties-ref file-encoding order ignore-resource-not-found=${FLAG} ignore-unresolvable=${FLAG} local-override=${FLAG}`
const FILTER: Rule = ['!type !expression']

const RULES: Readonly<Record<string, Rule>> = {
  beans: [
    `profile default-lazy-init=${INHERITED} default-merge=${INHERITED} default-autowire=${AUTOWIRE} default-autowire-candidates default-init-method default-destroy-method default-dependency-check=none`,
    'import alias bean beans util:list util:set util:map util:properties context:property-placeholder context:property-override context:component-scan context:annotation-config',
  ],
  import: ['!resource'],
  alias: ['!name !alias'],
  bean: [
    `id name class parent scope singleton abstract=${FLAG} lazy-init=${INHERITED} autowire=${AUTOWIRE} depends-on autowire-candidate=${INHERITED} primary=${FLAG} init-method destroy-method factory-method factory-bean dependency-check=default|none`,
    'meta constructor-arg property',
  ],
  meta: ['key value'],
  description: [''],
  'constructor-arg': ['index type name ref value', VALUES],
  property: ['!name ref value', `meta ${VALUES}`],
  ref: ['bean local parent'],
  idref: ['bean local'],
  value: ['type'],
  null: [''],
  array: [`merge=${INHERITED} value-type`, VALUES],
  list: [`merge=${INHERITED} value-type`, VALUES],
  set: [`merge=${INHERITED} value-type`, VALUES],
  map: [`merge=${INHERITED} key-type value-type`, 'entry'],
  entry: ['key key-ref value value-ref value-type', `key ${VALUES}`],
  key: ['', VALUES],
  props: [`merge=${INHERITED} value-type`, 'prop'],
  prop: ['!key'],
  'util:list': [
    'id scope=singleton value-type list-class=java.util.ArrayList|java.util.LinkedList|java.util.Vector',
    VALUES,
  ],
  'util:set': ['id scope=singleton value-type set-class=java.util.HashSet|java.util.LinkedHashSet', VALUES],
  'util:map': [
    'id scope=singleton key-type value-type map-class=java.util.HashMap|java.util.LinkedHashMap|java.util.concurrent.ConcurrentHashMap',
    'entry',
  ],
  'util:properties': [
    `id scope=singleton location ignore-resource-not-found=${FLAG} local-override=${FLAG} value-type`,
    'prop',
  ],
  'context:property-placeholder': [
    `${SETTINGS} system-properties-mode=ENVIRONMENT|NEVER|FALLBACK|OVERRIDE value-separator trim-values=${FLAG} null-value`,
  ],
  'context:property-override': [SETTINGS],
  'context:component-scan': [
    `!base-package resource-pattern use-default-filters=${FLAG} annotation-config=${FLAG}`,
    'context:include-filter context:exclude-filter',
  ],
  'context:include-filter': FILTER,
  'context:exclude-filter': FILTER,
  'context:annotation-config': [''],
  'fold:all': ['tag class'],
  'fold:all-by-name': ['tag class'],
  'fold:context': [''],
}

const INSTEAD: Readonly<Record<string, string>> = {
  fold: 'A <bean> takes fold:tags, fold:order, fold:starts-last, fold:init-task and fold:destroy-task.',
  tx: 'For transactions, put an interceptor around the beans with intercept().',
  aop: 'Put interceptors around the beans with intercept(), or write an instance processor.',
  cache: 'For caching, put an interceptor around the beans with intercept().',
  mvc: 'Define an HTTP server as a bean, and open a scope for each request.',
  task: "Start timers in a bean's init method, and stop them in its destroy method.",
  jee: 'Give the object with value(), or read its address from a setting.',
  'lookup-method': 'Inject lazy(ref(id)), which looks the bean up at each call.',
  'replaced-method': 'Use intercept(), or a subclass.',
  qualifier: 'Refer to the bean by id, or mark it as primary.',
  'util:constant': 'Write the value itself, or define it in code with value().',
  'util:property-path': 'Use factory-bean and factory-method to read it from the other bean.',
}

export const keyOf = ({ space, name }: Name): string => (space === 'beans' ? name : `${space}:${name}`)

export const meaningless = (what: string, at: Name['at'], hint: string): BeanError =>
  invalid(`${what} has no meaning in beanfold`, { at, hint })

/** Checks elements, and leaves out those that cannot be read. */
export interface Grammar {
  readonly childrenOf: (element: Element) => Element[]
  readonly check: (element: Element) => boolean
}

interface Reports {
  /** The file is wrong, whatever the profiles. */
  readonly malformed: (error: BeanError) => void
  readonly unsupported: (error: BeanError) => void
  readonly doubtful: (warning: BeanError) => void
}

const parsed = new Map(
  Object.entries(RULES).map(([key, [attributes, children = '']]) => {
    const specs = attributes
      .split(' ')
      .filter(Boolean)
      .map((spec) => spec.split('=') as [string, string?])
    return [
      key,
      {
        values: new Map(specs.map(([name, values]) => [name.replace('!', ''), values?.split('|')])),
        required: specs.flatMap(([name]) => (name.startsWith('!') ? name.slice(1) : [])),
        children: ['description', ...children.split(' ')],
      },
    ]
  }),
)

export const grammar = (skipped: ReadonlySet<string>, { malformed, unsupported, doubtful }: Reports): Grammar => {
  const isSkipped = ({ space, written }: Name): boolean =>
    skipped.has(space) || skipped.has(written.split(':')[0] as string)

  const foreign = (name: Name, what: string): void => {
    if (isSkipped(name)) return
    const instead =
      own(INSTEAD, keyOf(name)) ?? own(INSTEAD, name.space) ?? 'Define what it stands for as ordinary beans.'
    const skip = /^(beans|context|util|fold)$/.test(name.space)
      ? ''
      : `\nTo leave it out, list ${quote(name.space)} in skipNamespaces.`
    unsupported(meaningless(what, name.at, instead + skip))
  }

  const check = (element: Element): boolean => {
    const rule = parsed.get(keyOf(element))
    const tag = `<${element.written}>`
    if (!rule) return false
    for (const { name, value, at } of element.attributes.values()) {
      const values = rule.values.get(name)
      if (!rule.values.has(name))
        malformed(
          invalid(`${tag} has no attribute ${quote(name)}`, { at, suggestion: nearest(name, rule.values.keys()) }),
        )
      else if (values && !values.includes(value.trim()))
        malformed(invalid(`${name} takes one of: ${values.join(', ')}`, { at, suggestion: nearest(value, values) }))
    }
    for (const attribute of element.qualified)
      if (
        keyOf(element) !== 'bean' ||
        !/^([pc]:.*|fold:(tags|order|starts(-l|L)ast|(init|destroy)(-t|T)ask))$/.test(keyOf(attribute))
      )
        foreign(attribute, `the attribute ${attribute.written}`)
    if (element.text.trim() && !/^(value|prop|description)$/.test(keyOf(element)))
      malformed(invalid(`${tag} cannot hold text`, { at: element.at }))
    const missing = rule.required.filter(
      (name) => !element.attributes.get(name)?.value.trim() && !(name === 'key' && element.attributes.has(name)),
    )
    for (const name of missing) malformed(invalid(`${tag} needs the attribute ${quote(name)}`, { at: element.at }))
    if (rule.children[1] === '') childrenOf(element)
    return !missing.length
  }

  const childrenOf = (element: Element): Element[] => {
    const allowed = parsed.get(keyOf(element))?.children ?? []
    return element.children.filter((child) => {
      const key = keyOf(child)
      const suggestion = allowed.includes(key) ? undefined : nearest(key, allowed)
      if (key === 'description' || (key === 'meta' && allowed.includes(key))) return false
      if (allowed.includes(key) && !skipped.has(child.space)) return check(child)
      if (!skipped.has(child.space) && !own(INSTEAD, key) && (child.space === 'beans' || parsed.has(key) || suggestion))
        malformed(invalid(`<${child.written}> cannot stand in <${element.written}>`, { at: child.at, suggestion }))
      else if (isSkipped(child) && allowed.includes('value'))
        doubtful(
          invalid(`<${child.written}> is skipped, so <${element.written}> lacks the value that it stands for`, {
            at: child.at,
            hint: 'Put a <ref> or a <value> in its place.',
          }),
        )
      else foreign(child, `<${child.written}>`)
      return false
    })
  }
  return { childrenOf, check }
}
