import { Database, transactional } from './database.js'
import { Server } from './server.js'
import { PetRepository, ShopService, Visit } from './shop.js'

/** All the code that app.yaml can reach. */
export const classes = { Database, transactional, PetRepository, ShopService, Visit, Server }

// `beanfold check --classes` looks for both in one module.
export { converters } from './settings.js'
