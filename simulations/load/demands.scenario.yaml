# yaml-language-server: $schema=../scenario.schema.json
description: What a load plan draws its demands from, unless it names a scenario
audience:
  type: tastes
  size: endless
  items: 10000
  likes: 20
  budget: {type: uniform, min: 1, max: 100}
