# yaml-language-server: $schema=../scenario.schema.json
description: What a load plan draws its items from, unless it names a scenario
model: item-arriving
audience:
  type: tastes
  size: 1000
  items: 50000
  likes: 20
  budget: {type: uniform, min: 1, max: 100}
