description: 5,000 demands a second, at random times
thresholds: [p99<100ms, errors<0.1%]
demands:
  stages:
    - {type: poisson, rate: 5000/s, duration: 20s}
