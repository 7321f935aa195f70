# yaml-language-server: $schema=scenario.schema.json
description: A station's week, with a format clock, a show, sponsors, punctual news and a clock change
stepSeconds: 1
start: 2026-03-23T00:00       # a Monday; the clocks go forward on Sunday
timeZone: Europe/Berlin
length: 7d
audience:
  type: tastes                # generated, so it needs no data
  size: 3000
  items: 1500
  communities: [pop, rock, hip-hop, jazz, folk, techno]
  artists: 240
  label: "{artist} - {title}"
  itemDuration: {type: uniform, min: 2m, max: 5m}
  likes: {type: uniform, min: 20, max: 60}
  skew: 0.9
  budget: none
  stay: {type: geometric, mean: 40m, max: 3h}
  arrivals:
    type: daily
    horizon: 7d
    shape: {3am: 1, 6am: 4, 8am: 10, 11am: 6, 5pm: 9, 10pm: 3}
items:
  - {id: news, label: The news, duration: 3m}
  - {id: anthem, label: Week opener, duration: 3m12.4s, groups: {community: [pop, rock]}}
  - {id: jingle-1, label: Jingle 1, duration: 8.3s, groups: {community: jingle}}
  - {id: jingle-2, label: Jingle 2, duration: 11.7s, groups: {community: jingle}}
  - {id: jingle-3, label: Jingle 3, duration: 15s, groups: {community: jingle}}
  - {id: jingle-4, label: Jingle 4, duration: 9.8s, groups: {community: jingle}}
  - {id: jingle-5, label: Jingle 5, duration: 20.2s, groups: {community: jingle}}
  - {id: jingle-6, label: Jingle 6, duration: 13s, groups: {community: jingle}}
  - {id: jingle-7, label: Jingle 7, duration: 6s, groups: {community: jingle}}
  - {id: jingle-8, label: Jingle 8, duration: 17s, groups: {community: jingle}}
  - {id: bakery, label: "Sponsor: the bakery", duration: 30s, groups: {community: sponsor}}
  - {id: garage, label: "Sponsor: the garage", duration: 25s, groups: {community: sponsor}}
played:                       # the end of last week
  - {step: -240, item: item-1}
constraints:
  - {type: pin, item: news, at: ":00", late: 1m}
  - {type: quota, by: artist, max: 1, window: 45m}
  - {type: cooldown, steps: 2h}
  - {type: hours, by: community, group: techno, when: [Mon-Thu 8pm-2am, Fri-Sun 6pm-5am]}
  - {type: hours, by: community, group: jingle, when: Mon-Fri 6am-9am}
  - {type: pattern, by: community, groups: [pop, rock, hip-hop, pop, folk, rock, jingle], when: Mon-Fri 6am-9am, every: 1h}
  - {type: show, by: community, groups: [jazz], when: Sun 8pm-10pm}
  - {type: minimum, by: community, group: sponsor, min: 4, when: 7am-7pm}
  - {type: lock, picks: [{step: Mon 09:30, item: anthem}]}
  - {type: no-silence}
  - {type: true-lengths}      # so that the M3U keeps all of this
