# A shorter app.yaml, with four mistakes.
placeholders:
  - locations: [./app.properties]

beans:
  db:
    class: Database
    method: open
    async: true
    args: ["${db.locaton}"]

  pets:
    class: PetRepository
    args: [{ $ref: bd }]

  shopService:
    class: ShopService
    args: [{ $ref: pets }, { $ref: visit }]

  visit:
    class: Visit
    args: [guest, { $ref: shopService }]
    destroy: leav
