import { merge } from 'beanfold'
import { logging } from './logging.js'
import { shop } from './shop.js'

export const app = merge(logging, shop)
