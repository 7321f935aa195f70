description: The paper's running time against demands, for 1,000 items
timed: true                     # each policy runs in its own model
scenario:
  audience: {type: tastes, items: 1000, likes: 100, skew: 0}
policies: [greedy, exchange]
vary: {audience.size: [100, 300, 1000, 3000, 10000]}
seeds: 3
