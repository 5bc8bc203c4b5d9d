import { metadataKey } from '../../dialect/decorated.js'

// Compilers give decorators a place to keep things only where this standard symbol exists.
if (!('metadata' in Symbol))
  Object.defineProperty(Symbol, 'metadata', { value: metadataKey(), configurable: true, writable: true })

export { components } from './components.js'
export { autowired, bean, component, configuration, controller, repository, service } from './decorators.js'
