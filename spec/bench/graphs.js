// The applications that every contender wires: beans as { id, lifetime, needs }, dependencies first.
const range = (count) => Array.from({ length: count }, (_, i) => i)

/** A binary tree with its root last. The leaves need `leafNeeds`. */
const tree = (prefix, count, lifetime, leafNeeds = () => []) =>
  range(count)
    .reverse()
    .map((i) => ({
      id: `${prefix}${i}`,
      lifetime,
      needs: 2 * i + 1 < count ? [`${prefix}${2 * i + 1}`, `${prefix}${2 * i + 2}`] : leafNeeds(i),
    }))

const singletons = (count) =>
  range(count).map((i) => ({
    id: `s${i}`,
    lifetime: 'singleton',
    needs: i < 2 ? [] : [`s${i >> 1}`, `s${Math.floor(i / 3)}`].filter((id, at, ids) => ids.indexOf(id) === at),
  }))

export const GRAPHS = {
  singletons: singletons(64),
  prototypes: tree('p', 31, 'prototype'),
  scope: [...singletons(4), ...tree('r', 7, 'scoped', (i) => [`s${i - 3}`])],
  cold: singletons(1000),
}

/** Gives each bean a class of its own, whose parameters are named after what it needs. */
export const withClasses = (beans) => {
  const classes = beans.map(
    ({ id, needs }, i) =>
      `class C${id} { constructor(${needs}) { this.n = ${i}; ${needs.map((need) => `this.${need} = ${need}`).join('; ')} } }`,
  )
  const made = new Function(`return [${classes}]`)()
  return beans.map((bean, i) => ({ ...bean, type: made[i] }))
}
