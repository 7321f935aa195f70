# yaml-language-server: $schema=../scenario.schema.json
description: The default source of a load plan's items
model: item-arriving
audience:
  type: tastes
  size: 1000
  items: 50000
  likes: 20
  budget: {type: uniform, min: 1, max: 100}
