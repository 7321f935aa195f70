# yaml-language-server: $schema=scenario.schema.json
description: A day of radio, with tracks of different lengths, hourly news and listeners who get bored
stepSeconds: 10
start: 2026-03-02T05:00
audience:
  type: tastes                # generated, so it needs no data
  size: 4000                  # listeners
  items: 1500                 # tracks
  communities: [pop, rock, hip-hop, jazz, folk, techno]
  artists: 180
  label: "{artist} - {title}"
  itemDuration: {type: uniform, min: 2m30s, max: 5m}
  likes: {type: uniform, min: 20, max: 80}
  skew: 0.9
  budget: none                                  # nobody says how long they will stay
  stay: {type: geometric, mean: 40m, max: 3h}   # they leave after this long,
  patience: {type: uniform, min: 10m, max: 30m} # or after this long with nothing that they like
  arrivals:
    type: daily
    horizon: 24h
    shape: {"03:00": 1, "06:00": 4, "08:00": 10, "11:00": 6, "17:00": 9, "22:00": 3}
items:                        # beside the audience's own
  - {id: news, label: The news, duration: 3m}
constraints:
  - {type: pin, item: news, every: 1h}                # news every hour
  - {type: quota, by: artist, max: 1, window: 45m}    # an artist at most once in 45m
  - {type: cooldown, steps: 2h}                       # a track at most once in 2h
  - {type: hours, by: community, group: techno, from: "18:00", until: "04:00"}
  - {type: no-silence}
