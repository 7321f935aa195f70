description: A steady rate of demands, with a five-second spike at ten times that rate
thresholds: [p99<1s]
demands:
  stages:
    - {type: spike, rate: 2000/s, peak: 20k/s, at: 5s, for: 5s, duration: 20s, poisson: true}
