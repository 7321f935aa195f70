description: 15 minutes of demands, items and viewers, to check that the heap does not grow
viewers: 10
thresholds: [p99<100ms, errors<0.1%]
demands:
  stages:
    - {type: poisson, rate: 5000/s, duration: 15m}
items:
  stages:
    - {type: poisson, rate: 20k/s, duration: 15m}
