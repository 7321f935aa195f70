description: The paper's running time against items, for 100 demands
timed: true                     # each policy runs in its own model
scenario:
  audience: {type: tastes, size: 100, likes: 100, skew: 0}
policies: [greedy, exchange]
vary: {audience.items: [1000, 3000, 10000, 30000, 100000]}
seeds: 3
