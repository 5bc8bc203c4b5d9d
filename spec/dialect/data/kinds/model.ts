export enum Level {
  Low,
  High = 5,
}
export enum Only {
  One = 'one',
}
export type Port = number
export type UserId = string & { readonly brand: 'user' }
export interface Closeable {
  close(): void
}
export interface Store extends Closeable {
  find(id: string): string | undefined
}
export type Clock = { now(): number }
export interface Options {
  url: string
  pool?: { size: number; lazy?: boolean }
  onError?: (error: Error) => void
}
export interface Tree {
  size: number
  children: Tree[]
}
export interface Repo<T> {
  save(item: T): void
}
export interface User {
  name: string
}
export interface Order {
  total: number
}
