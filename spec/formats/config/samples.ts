/** A bean file that uses every form that needs no other file. It must open, whole, in every later release. */
export const EVERYTHING = `
version: 1
x-shared: &shared { class: Thing, args: [anchored] }
overrides:
  values: { tuned.args: "5" }
  order: 2
placeholders:
  - values: { x: 1, n: 08 }
    system: never
    order: 1
beans:
  first: { class: Thing, tags: one, order: 1, primary: true }
  alias: { $ref: first }
  merged: { <<: *shared, destroy: false }
  tuned: { class: Thing, dependsOn: first, init: { ifPresent: [start] }, findByClass: false }
  template: { abstract: true, class: Thing, args: [[1]] }
  child: { parent: template, args: { 0: { $list: [2], merge: true } }, extraArgs: [extra] }
  holder: { class: Static, method: of }
  twice: { factory: { $ref: holder }, method: twice }
  awaited: { factory: make, async: true, args: [1], lazy: true, scope: singleton }
  user: { $supplied: true }
  mode: plain
  forms:
    class: Thing
    args:
      - { $ref: first, lazy: true }
      - { $context: true }
      - { $ref: first }
      - { $ref: { class: Thing } }
      - { $ref: ghost, optional: true }
      - { $idref: first }
      - { $all: one }
      - { $allByName: one }
      - { $value: { $ref: "\${x}", n: [1, null] } }
      - { $placeholder: unset, as: int, default: 10 }
      - { $text: "\${n}", as: int }
      - x=\${x}
      - { $set: [1, 1] }
      - { $map: [[1, { $ref: first }]] }
      - { $struct: { $key: true } }
      - { $bean: { class: Thing, args: [inner] } }
      - plain: ["\${x}", .inf]
profiles:
  dev:
    beans:
      mode: { $text: dev, override: true }
`
