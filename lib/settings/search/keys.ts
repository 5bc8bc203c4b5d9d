// The keys of a section's sources as trees, so that what lies below a name is found without a scan.
import { MAX_NESTING } from '../../definitions/limits.js'
import type { Layer, NamedSource } from '../../definitions/records.js'
import { spellings } from '../sources.js'

/** A key of one source, or the start of some. */
export interface KeyNode {
  readonly layer: Layer
  /** The layer's place: the lowest wins. */
  readonly rank: number
  readonly below: Map<string, KeyNode>
  /** It was written as an index in brackets. */
  readonly isItem: boolean
  /** The key as the source spells it, if it has a value. */
  spelling?: string
}

export const isIndex = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name)

/** The names in a key, each with its brackets. */
const namesOf = ({ relaxed }: NamedSource, key: string): string[] => {
  const names: string[] = key.match(/\[[^[\]]*\]|[^.[]+|\[/g) ?? []
  return relaxed ? names.flatMap((name) => name.split('_')) : names
}

const bare = (name: string): string => name.replace(/^\[(.*)\]$/s, '$1')

export const isTooDeep = (source: NamedSource, key: string): boolean => namesOf(source, key).length > MAX_NESTING

export const treeOf = (layer: Layer, rank: number): KeyNode => {
  const root: KeyNode = { layer, rank, below: new Map(), isItem: false }
  for (const key of Object.keys(layer.texts)) {
    let node = root
    for (const name of namesOf(layer.source, key).slice(0, MAX_NESTING + 1)) {
      const next = node.below.get(bare(name)) ?? { layer, rank, below: new Map(), isItem: /^\[\d+\]$/.test(name) }
      node.below.set(bare(name), next)
      node = next
    }
    node.spelling = key
  }
  return root
}

/** The nodes that a name, or a whole key, leads to, in whatever way each source spells it. */
export const descend = (nodes: ReadonlyArray<KeyNode>, name: string): KeyNode[] => {
  const found = nodes.flatMap((node) => {
    const { source } = node.layer
    const follow = (spelling: string): KeyNode | undefined =>
      namesOf(source, spelling).reduce<KeyNode | undefined>((at, step) => at?.below.get(bare(step)), node)
    return [node.below.get(name), ...spellings(source, name).map(follow)].flatMap((each) => each ?? [])
  })
  return [...new Set(found)]
}

/** Whether a source gives a whole list here, which then replaces those of the sources after it. */
export const ownsList = ({ spelling, below, layer: { source } }: KeyNode): boolean => {
  const first = below.get('0')
  return spelling !== undefined || (!source.relaxed && !!first?.isItem && (!!source.isFile || 'spelling' in first))
}

/** The prefix of a section in a copy. `keyPrefix` ends in a dot, and an empty prefix means all the copy's settings. */
export const sectionPrefix = (keyPrefix: string, prefix: string): string =>
  prefix ? keyPrefix + prefix : keyPrefix.slice(0, -1)
