description: From nothing to 100,000 demands a second, to see where the server starts refusing
demands:
  stages:
    - {type: ramp, from: 0/s, to: 100k/s, duration: 40s}
