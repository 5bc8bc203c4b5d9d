placeholders:
  - locations: [./app.properties]
    system: override

beans:
  db:
    class: Database
    method: open
    async: true
    args: ["${db.location}"]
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
    args: [{ $ref: pets }]
    properties:
      currency: ${shop.currency}

  customer: { $supplied: true }

  visit:
    class: Visit
    scope: scoped
    args: [{ $ref: customer }, { $ref: shopService }]

  server:
    class: Server
    args:
      - { $context: true }
      - host: ${http.host}
        port: { $placeholder: http.port, as: int }
    dependsOn: pets
    init: listen
    destroy: close
