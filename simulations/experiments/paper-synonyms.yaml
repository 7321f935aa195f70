description: The paper's list of synonyms, with relevance and diversity by prefix
scenario: synonyms
policies: [exchange, exchange-1.01, offline-greedy, top, random]
seeds: 3
