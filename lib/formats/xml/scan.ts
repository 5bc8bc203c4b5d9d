// <context:component-scan>

import type { ClassFilter, Scan } from '../../definitions/records.js'
import { compact } from '../config/text.js'
import type { Element } from './elements.js'
import { meaningless } from './grammar.js'
import { attribute, flag, type Reader, tokens } from './reader.js'

const STEREOTYPE =
  /^org\.springframework\.\w+(?:\.annotation)?\.(Service|Repository|Controller|Configuration|Component)$/

const filterOf = (reader: Reader, filter: Element): ClassFilter[] => {
  const [type, expression] = [attribute(filter, 'type'), attribute(filter, 'expression') as string]
  const stereotype = STEREOTYPE.exec(expression)?.[1]?.toLowerCase()
  if (type === 'regex') return [{ name: expression }]
  if (type === 'annotation' && stereotype) return [stereotype === 'component' ? { name: '.*' } : { tag: stereotype }]
  reader.fail(
    meaningless(`this filter of type ${type}`, filter.at, 'Filter by regex, or by one of the stereotype annotations.'),
  )
  return []
}

export const scansOf = (reader: Reader, element: Element): Scan[] => {
  const filters = reader.childrenOf(element)
  const [only, except] = ['include-filter', 'exclude-filter'].map((kind) =>
    filters.filter(({ name }) => name === kind).flatMap((filter) => filterOf(reader, filter)),
  )
  const pattern = attribute(element, 'resource-pattern')
  return tokens(attribute(element, 'base-package')).map((name) =>
    compact({
      _tag: 'Scan',
      package: name.replace(/\.\*\*?$/, ''),
      include: pattern ? [pattern.replace(/\.class$/, '.*')] : undefined,
      // With the default filters on, every decorated class is in already.
      only: flag(element, 'use-default-filters', true) ? undefined : only,
      except: except?.length ? except : undefined,
      callbacks: true,
      at: element.at,
    }),
  )
}
