const SCANNED = 200
const LONGEST = 100

/** Edits from `a` to `b`, where swapping two neighbours is one edit. */
const distance = (a: string, b: string): number => {
  let before: number[] = []
  let above = Array.from({ length: b.length + 1 }, (_, column) => column)
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1]
    for (let j = 0; j < b.length; j++) {
      const kept = (above[j] as number) + (a[i] === b[j] ? 0 : 1)
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? (before[j - 1] as number) + 1 : kept
      row.push(Math.min(kept, swapped, (above[j + 1] as number) + 1, (row[j] as number) + 1))
    }
    before = above
    above = row
  }
  return above[b.length] as number
}

/** The name, and each way to drop one character from it. Two names that are one edit apart share a variant. */
const variants = (name: string): string[] =>
  Array.from({ length: name.length + 1 }, (_, i) => name.slice(0, i) + name.slice(i + 1))

/**
 * Makes a "did you mean" search that reads `names` at its first use. A short list is compared name by name. A long list
 * is indexed, which finds only single slips but keeps a report with thousands of misses linear.
 */
export const suggester = (names: () => Iterable<string>): ((name: string) => string | undefined) => {
  let all: string[] | undefined
  const index = new Map<string, string>()
  return (name) => {
    if (name.length > LONGEST) return undefined
    if (!all) {
      all = [...names()].filter((each) => each.length <= LONGEST)
      if (all.length > SCANNED)
        for (const each of all) for (const key of variants(each.toLowerCase())) index.set(key, each)
    }
    const wanted = name.toLowerCase()
    let best: string | undefined
    let least = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1
    for (const candidate of index.size ? variants(wanted).map((key) => index.get(key)) : all) {
      if (candidate === undefined || candidate === name || Math.abs(candidate.length - name.length) >= least) continue
      const edits = distance(wanted, candidate.toLowerCase())
      if (edits < least && edits < name.length) [best, least] = [candidate, edits]
    }
    return best
  }
}

/** The one of `names` that `name` is most likely a slip for. */
export const nearest = (name: string, names: Iterable<string>): string | undefined => suggester(() => names)(name)
