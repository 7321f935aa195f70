description: From 0 to 100,000 demands a second, to find where the server starts rejecting
demands:
  stages:
    - {type: ramp, from: 0/s, to: 100k/s, duration: 40s}
