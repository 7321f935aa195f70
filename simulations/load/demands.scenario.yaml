# yaml-language-server: $schema=../scenario.schema.json
description: The default source of a load plan's demands
audience:
  type: tastes
  size: endless
  items: 10000
  likes: 20
  budget: {type: uniform, min: 1, max: 100}
