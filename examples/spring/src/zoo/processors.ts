import type { BeanRegistry } from 'beanfold/xml'
import { Animal } from './zoo.js'

/** Edits the definitions before anything is built: each child of the template is named after its id. */
export class Namer {
  template!: string

  postProcessBeanFactory(registry: BeanRegistry): void {
    for (const id of registry.getBeanDefinitionNames()) {
      const definition = registry.getBeanDefinition(id)
      if (definition.getParentName() === this.template) definition.getPropertyValues().add('name', id)
    }
  }
}

/** Sees each bean once it is built. */
export class Capitalizer {
  postProcessAfterInitialization(bean: unknown): unknown {
    if (bean instanceof Animal) bean.name = bean.name.charAt(0).toUpperCase() + bean.name.slice(1)
    return bean
  }
}
