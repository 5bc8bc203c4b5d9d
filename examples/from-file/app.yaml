placeholders:
  - locations: [./app.properties]

beans:
  clock:
    class: ./greeter.js#Clock
    args: [{ $placeholder: hour, as: int }]
  greeter:
    class: ./greeter.js#Greeter
    args: [{ $ref: clock }]
    properties:
      audience: ${audience:world}
