description: How much planning ahead gains as a radio's listeners stay longer
scenario: radio
set: {audience.size: 1500}
policies: [plan, greedy, loop-top-10, loop-top-100, random]
vary: {audience.budget.mean: [5, 15, 30, 60]}
seeds: 3
