import { inOrder } from '../../definitions/data.js'
import type { NamedSource } from '../../definitions/records.js'
import { type Cursor, keyStepsOf, type SourceKey } from '../keys.js'
import { spellings } from '../sources.js'

// The keys of each source as a tree, so that what lies below a name is found without a scan.

/** A key of one source, or a prefix that several of its keys share. */
export interface KeyNode {
  readonly source: NamedSource
  /** The place of its source: the lowest wins. */
  readonly rank: number
  readonly isVariable: boolean
  readonly below: Map<string, KeyNode>
  /** It was written as an index in brackets. */
  readonly isItem: boolean
  /** The key that ends here. */
  key?: SourceKey
}

/** One tree for each source. The search reads a list by its text and its items, and has no use for an empty map. */
export const treesOf = (cursors: ReadonlyArray<Cursor>): KeyNode[] => {
  const roots = new Map<number, KeyNode>()
  for (const { key, at } of cursors) {
    const { source, rank, isVariable } = key
    if (key.holds && !key.text) continue
    const newNode = (isItem: boolean): KeyNode => ({ source, rank, isVariable, below: new Map(), isItem })
    const tree = rank * 2 + Number(!isVariable)
    let node = roots.get(tree) ?? newNode(false)
    roots.set(tree, node)
    for (const { name, kind } of key.steps.slice(at)) {
      const next = node.below.get(name) ?? newNode(kind === 'item')
      node.below.set(name, next)
      node = next
    }
    if (!node.key || key.order <= node.key.order) node.key = key
  }
  return inOrder([...roots], ([tree]) => tree).map(([, node]) => node)
}

/** The nodes that a name leads to, in whatever way each source spells it. */
export const descend = (nodes: ReadonlyArray<KeyNode>, name: string): KeyNode[] => {
  const found = nodes.flatMap((node) => {
    const source = node.isVariable ? node.source : undefined
    const follow = (spelling: string): KeyNode | undefined =>
      keyStepsOf(source ?? {}, spelling).reduce<KeyNode | undefined>((at, step) => at?.below.get(step.name), node)
    return [node.below.get(name), ...(source ? spellings(source, name) : [name]).map(follow)].flatMap(
      (each) => each ?? [],
    )
  })
  return [...new Set(found)]
}

/** Whether a source gives a whole list here, which then replaces those of the sources after it. */
export const ownsList = ({ key, below, source, isVariable }: KeyNode): boolean => {
  const first = below.get('0')
  return !!key || (!isVariable && !!first?.isItem && (!!source.isFile || !!first.key))
}
