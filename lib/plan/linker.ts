import type { ClassEntry, Classes } from '../definitions/classes.js'
import type { Callable, Class, Injection, Setting } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import type { BeanError, Need } from '../errors/errors.js'
import type { Shape } from '../lower/shape.js'
import type { Catalog, Node } from './node.js'

/** What linking needs besides the definitions. */
export interface LinkOptions {
  readonly classes?: Classes | undefined
  readonly converters?: Readonly<Record<string, Schema>> | undefined
  readonly allowPropertyCycles?: boolean | undefined
  readonly parent?: Catalog | undefined
  /** Something may stand between a recipe and its instance, so the class says nothing of the bean's members. */
  readonly mayWrap?: boolean
  /** For tools: no code is at hand, so names of classes and converters are taken on trust. */
  readonly withoutCode?: boolean | undefined
  /** For tools: told of each reference with the beans it leads to, and of each text and default. */
  readonly trace?: ((need: Need, injection: Injection, targets: ReadonlyArray<Node>) => void) | undefined
}

/** The state of one run of `link`, shared by the parts that turn injections and recipes into nodes. */
export interface Linker {
  readonly options: LinkOptions
  readonly catalog: Catalog
  readonly settings: Set<Setting>
  /** Run once every node is linked. */
  readonly lastChecks: Array<() => void>
  readonly add: (source: Injection, lifetime: Node['lifetime'], need: Need) => Node
  readonly fail: (error: BeanError, need: Need) => void
  /** A name as it was written, where a setting stands behind it. */
  readonly shown: (name: string) => string
  /** Looks a class up, and reports it if that fails and `need` is given. */
  readonly entryOf: (name: Class | Callable | string, need?: Need) => ClassEntry | undefined
  readonly shapeOf: (type: unknown) => Shape
  /** Turns an injection inside `owner` into a node. `codec` is what its slot takes, if that is declared. */
  readonly link: (injection: Injection, need: Need, owner: Node, codec?: Schema) => Node
}
