description: The paper's results page, on TREC
scenario: trec
policies: [exchange, offline-greedy, top, random]
vary: {audience.budget.max: [5, 10, 20, 50, 100]}
seeds: 3
