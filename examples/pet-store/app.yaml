placeholders:
  - locations: [./app.properties, ./secrets]
    system: override

beans:
  db:
    class: Database
    method: open
    async: true
    args: [{ $section: db, as: Db }]
    destroy: close

  transactions:
    factory: transactional
    args: [{ $ref: db }, "*Service"]
    role: processor

  pets:
    class: PetRepository
    args: [{ $ref: db }]
    init: createTables

  shopService:
    class: ShopService
    args: [{ $ref: pets }, { $section: shop, as: Shop }]

  customer: { $supplied: true }

  visit:
    class: Visit
    scope: scoped
    args: [{ $ref: customer }, { $ref: shopService }]

  server:
    class: Server
    args: [{ $context: true }, { $section: http, as: Http }]
    startsLast: true
    init: listen
    destroy: close
