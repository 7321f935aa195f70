description: Readers and stories that arrive in one run, which has a pool
thresholds: [p99<250ms, errors<0.1%]
demands:
  scenario: newsroom
  stages:
    - {type: poisson, rate: 200/s, duration: 20s}
items:                        # with no scenario of their own, they go to the readers' pool
  stages:
    - {type: poisson, rate: 4000/s, duration: 20s}
