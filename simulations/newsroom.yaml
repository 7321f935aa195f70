# yaml-language-server: $schema=scenario.schema.json
description: A news ticker for which stories and readers both keep arriving, with room for 100 stories
stepSeconds: 30
start: 2026-03-02T06:00
pool: 100                     # the ticker holds this many stories, and forgets the others
audience:
  type: topics                # a story covers topics; a reader wants some of them covered
  size: 2400                  # readers
  topics: 1500
  targets: {type: uniform, min: 5, max: 15}
  budget: {type: uniform, min: 2m, max: 20m}
  arrivals: {type: uniform, horizon: 10h}
  items: 48000                # stories
  itemsPerStep: 40
  itemLifetime: {type: uniform, min: 10m, max: 90m}
  covers: {type: uniform, min: 1, max: 4}
  sources: [Wire, Herald, Courier, Gazette, Tribune, Observer, Dispatch, Ledger]
  label: "{source}: {title}"
constraints:
  - {type: cooldown, steps: 5m}                       # a story at most once in 5m
  - {type: quota, by: source, max: 2, window: 2m}     # no source fills the ticker
