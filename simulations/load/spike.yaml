description: A calm stream, ten times as many demands for five seconds, and calm again
thresholds: [p99<1s]
demands:
  stages:
    - {type: spike, rate: 2000/s, peak: 20k/s, at: 5s, for: 5s, duration: 20s, poisson: true}
