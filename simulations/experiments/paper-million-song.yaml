description: The paper's live stream, on the Million Song Dataset
scenario: million-song
policies: [plan, greedy, loop-top-10, loop-top-50, loop-top-100, random]
vary: {audience.budget.max: [10, 25, 50, 100, 200]}
seeds: 3
