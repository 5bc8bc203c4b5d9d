export * from './stores.js'
export { default as Shop } from './stores.js'
export { Values } from './values.js'
export type { Members as MembersType } from './values.js'
