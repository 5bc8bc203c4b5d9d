export const range = (count) => Array.from({ length: count }, (_, i) => i)

/** Seeded choices: the same seed gives the same ones. */
export const diceOf = (seed) => {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const fraction = () => {
    state = (state + 0x9e3779b9) | 0
    const once = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
    return ((twice ^ (twice >>> 16)) >>> 0) / 2 ** 32
  }
  const below = (count) => Math.floor(fraction() * count)
  const chance = (odds) => fraction() < odds
  const pick = (items) => items[below(items.length)]
  return {
    below,
    chance,
    pick,
    /** What `make` gives, or with the remaining odds `undefined`. */
    maybe: (odds, make: any = () => true) => (chance(odds) ? make() : undefined),
    /** Up to `most` of what `make` gives. */
    some: (most, make) => range(below(most + 1)).map(make),
    /** A key, by the whole number under it. */
    weighted: (weights) => pick(Object.entries<any>(weights).flatMap(([key, weight]) => Array(+weight).fill(key))),
    shuffled: (items) =>
      items
        .map((item) => [fraction(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  }
}
