description: Two days of a radio station's listeners, at 15 seconds a day
thresholds: [p99<100ms, errors<0.1%]
demands:
  scenario: radio
  stages:
    - {type: daily, rate: 4000/s, period: 15s, swing: 0.8, duration: 30s, poisson: true}
