# The run behind a real station. Post it with the current hour as its start; see docs/on-air.md.
name: on-air
open: true
clock: manual
stepSeconds: 1
timeZone: UTC                 # yours, such as Europe/Berlin: the rules follow its wall clock
items:                        # each id is a file in the music folder; durations are seconds
  - {id: pop/one.ogg, duration: 190}
  - {id: pop/two.ogg, duration: 170}
  - {id: pop/three.ogg, duration: 210}
  - {id: rock/one.ogg, duration: 240}
  - {id: rock/two.ogg, duration: 225}
  - {id: folk/one.ogg, duration: 180}
  - {id: folk/two.ogg, duration: 160}
  - {id: jazz/one.ogg, duration: 320}
  - {id: jazz/two.ogg, duration: 280}
  - {id: news.ogg, duration: 180}
constraints:
  - {type: cues}                              # the player says when each track starts
  - {type: pin, item: news.ogg, at: ":00"}
  - {type: no-silence}
