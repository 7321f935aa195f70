# yaml-language-server: $schema=scenario.schema.json
# Data: clicks on the news portal G1, from Globo.com; Moreira, Ferreira and Cunha (2018).
# It is for non-commercial use.
description: A news ticker for real readers, who come and go when they did
stepSeconds: 60                   # one headline a minute
audience:
  type: log
  file: globo/clicks_sample.csv   # under --data
  download: https://www.kaggle.com/datasets/gspmoreira/news-portal-user-interactions-by-globocom
  user: user_id
  item: click_article_id
  time: click_timestamp
  gap: 30m                        # a longer pause starts a new visit
