description: Demands, items and 50 viewers at the same time
viewers: 50
thresholds: [p99<250ms, errors<0.1%]
demands:
  stages:
    - {type: poisson, rate: 2000/s, duration: 20s}
items:
  scenario: news
  stages:
    - {type: ramp, from: 0/s, to: 20k/s, duration: 5s}
    - {type: constant, rate: 20k/s, duration: 15s}
