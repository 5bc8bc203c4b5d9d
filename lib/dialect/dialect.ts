// The dialect: what only files, decorators and `classes` can say. It gives meaning to names of classes, declared types,
// placed arguments, autowiring and Spring's callbacks, and the resolver reaches all of it through this one record.

import type { Dialect } from '../resolver/lower/lowering.js'
import { makeInDialect } from './beans.js'
import { type Code, codeOf } from './class-names.js'
import type { Classes } from './classes.js'
import { withDecorated } from './decorated.js'
import { definedAs, fullId, secondId } from './ids.js'
import { productOf } from './listings.js'
import { soughtBy } from './references.js'
import { withCallbacks } from './spring/callbacks.js'
import { editorsIn } from './spring/editors.js'
import { factoryBeans } from './spring/factory-beans.js'

export const dialect: Dialect<Code> = {
  prepare: (definitions, classes: Classes | undefined) => withCallbacks(withDecorated(definitions, classes), classes),
  convertersIn: editorsIn,
  codeOf,
  hasTypes: (code) => code.isDeclared,
  fullId,
  definedAs,
  secondId,
  rewrite: factoryBeans,
  productOf,
  soughtBy,
  makeOf: makeInDialect,
  typesHint: (code) => code.typesHint,
}
