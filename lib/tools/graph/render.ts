import { type Edge, groupBy, type Model, type Vertex } from './model.js'

export type Format = keyof typeof RENDERERS

/** Deeper branches of a text tree go on as trees of their own, so that indentation stays bounded. */
const MAX_DEPTH = 30
const RED = '#c62828'
const FILLS: Readonly<Record<Vertex['scope'], string>> = {
  singleton: '#e3f2fd',
  prototype: '#fff8e1',
  scoped: '#e8f5e9',
  supplied: '#e8f5e9',
  value: '#f5f5f5',
  alias: '#f5f5f5',
  class: '#f5f5f5',
  missing: '#ffebee',
}

/** Control characters are spelt out, since they would break a line or drive a terminal. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]/gu, (char) =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export const traitsOf = ({ scope, lazy, startsLast, optional, inParent, inCycle }: Vertex): string =>
  [
    scope === 'missing' ? 'MISSING' : scope,
    lazy && 'lazy',
    startsLast && 'starts last',
    optional && 'optional',
    inParent && 'in parent',
    inCycle && 'CYCLE',
  ]
    .filter(Boolean)
    .join(', ')

export const labelOf = ({ kind, via, lazy, current, optional }: Edge): string =>
  [via || kind, current ? 'current scope' : lazy && 'lazy', optional && 'optional'].filter(Boolean).join(', ')

const tree = ({ beans, edges }: Model): string => {
  const byId = new Map(beans.map((bean) => [bean.id, bean]))
  const [out, into] = [groupBy(edges, 'from'), groupBy(edges, 'to')]
  const shown = new Set<string>()
  const lines: string[] = []
  const draw = (id: string, lead: string, indent: string, depth: number): void => {
    const bean = byId.get(id) as Vertex
    const children = out.get(id) ?? []
    const more = !children.length ? '' : shown.has(id) ? ' (see above)' : depth > MAX_DEPTH ? ' (see below)' : ''
    lines.push(printable(`${lead}${id} [${traitsOf(bean)}]${bean.recipe ? ` ${bean.recipe}` : ''}${more}`))
    if (more) return
    shown.add(id)
    children.forEach((edge, index) => {
      const isLast = index === children.length - 1
      draw(edge.to, `${indent}${isLast ? '└─' : '├─'} ${labelOf(edge)}: `, indent + (isLast ? '   ' : '│  '), depth + 1)
    })
  }
  for (const { id } of [...beans.filter((bean) => !into.has(bean.id)), ...beans])
    if (!shown.has(id)) draw(id, '', '', 0)
  return lines.join('\n')
}

const isAlarming = ({ scope, inCycle }: Vertex): boolean => inCycle || scope === 'missing'
const isLoose = ({ lazy, kind }: Edge): boolean => lazy || kind === 'dependsOn'

/** Nodes get names of their own, so that an id only ever stands inside a label. */
const namesOf = ({ beans }: Model): Map<string, string> => new Map(beans.map(({ id }, index) => [id, `n${index}`]))

const dot = (model: Model): string => {
  const names = namesOf(model)
  const text = (given: string): string => printable(given).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')
  const red = `, color="${RED}", fontcolor="${RED}", penwidth=2`
  return [
    'digraph beans {',
    '  rankdir=LR',
    '  node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11]',
    '  edge [fontname="Helvetica", fontsize=9, color="#607d8b"]',
    ...model.beans.map(
      (bean) =>
        `  ${names.get(bean.id)} [label="${text(bean.id)}\\n${traitsOf(bean)}", fillcolor="${FILLS[bean.scope]}"${isAlarming(bean) ? red : ''}]`,
    ),
    ...model.edges.map(
      (edge) =>
        `  ${names.get(edge.from)} -> ${names.get(edge.to)} [label="${text(labelOf(edge))}"${isLoose(edge) ? ', style=dashed' : ''}${edge.inCycle ? red : ''}]`,
    ),
    '}',
  ].join('\n')
}

const mermaid = (model: Model): string => {
  const names = namesOf(model)
  // Mermaid reads Markdown, HTML and icons in a label, so every ASCII sign that could start one is an entity.
  // It reads `$$`, `\n` and `fa:fa-` even then, so a space of no width breaks those up.
  const text = (given: string): string =>
    printable(given)
      .replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, '$&\u200b')
      .replace(/[^a-zA-Z\d ,\u0080-\uffff]|\u200b/g, (char) => `#${char.charCodeAt(0)};`)
  const cyclic = model.edges.flatMap(({ inCycle }, index) => (inCycle ? index : []))
  const alarming = model.beans.filter(isAlarming).map(({ id }) => names.get(id))
  return [
    'flowchart LR',
    ...model.beans.map(
      (bean) => `  ${names.get(bean.id)}("${text(bean.id)}<br>${traitsOf(bean)}"):::${bean.scope}Bean`,
    ),
    ...model.edges.map(
      (edge) =>
        `  ${names.get(edge.from)} ${isLoose(edge) ? '-.->' : '-->'}|"${text(labelOf(edge))}"| ${names.get(edge.to)}`,
    ),
    ...[...new Set(model.beans.map(({ scope }) => scope))].map(
      (scope) => `  classDef ${scope}Bean fill:${FILLS[scope]},stroke:#607d8b,color:#000`,
    ),
    ...alarming.map((name) => `  style ${name} stroke:${RED},stroke-width:2px,color:${RED}`),
    ...(cyclic.length ? [`  linkStyle ${cyclic.join(',')} stroke:${RED},stroke-width:2px`] : []),
  ].join('\n')
}

const json = ({ beans, edges }: Model): string => JSON.stringify({ beans, edges }, null, 2)

export const RENDERERS = { text: tree, mermaid, dot, json } satisfies Record<string, (model: Model) => string>
