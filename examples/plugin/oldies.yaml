name: oldies
description: Uses the example plug-in's audience source, utility, constraint and policy.
policy: rotation
audience:
  type: nostalgia
  size: 200
  utility: tiring
  budget: {type: uniform, max: 20}
  arrivals: {type: poisson, rate: 2}
constraints:
  - {type: alternate, by: decade}
