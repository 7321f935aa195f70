description: The paper's results page, on SogouQ
scenario: sogou
policies: [exchange, offline-greedy, top, random]
vary: {audience.budget.max: [5, 10, 20, 50, 100]}
seeds: 3
