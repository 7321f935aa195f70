# yaml-language-server: $schema=scenario.schema.json
description: A radio stream that knows nothing of its listeners, and learns from their thumbs up
policy: learn
audience:
  type: tastes                # generated, so it needs no data
  size: 1000                  # listeners
  items: 600                  # songs
  communities: [pop, rock, hip-hop, jazz, folk, techno]
  label: "{title} ({community})"
  likes: {type: uniform, min: 10, max: 40}
  loyalty: 0.9
  skew: 0.9
  budget: {type: geometric, mean: 30}
  arrivals: {type: poisson, rate: 0.5}
  told:
    likes: none               # nothing is known of those who listen now
    history: 500              # all the likes of so many earlier listeners are known
    feedback: true            # after each song, who liked it
