sslcarma simulate --prices --periods 100 --out prices.csv  # or your own file
sslcarma rv prices.csv --market nyse --out rv.csv
sslcarma forecast rv.csv --ahead 3
sslcarma rv prices.csv --market nyse --returns --out full.csv
sslcarma forecast full.csv --market nyse | tail -n 3
printf 'date,time,name\n2024-03-20,14:00,FOMC\n2024-05-01,14:00,FOMC\n2024-05-21,14:00,FOMC\n' > events.csv
sslcarma forecast full.csv --events events.csv | tail -n 1
sslcarma backtest rv.csv --models default,har-d,seasonal-mean
sslcarma backtest rv.csv --models score --forecasts score.csv > /dev/null
sed 's/,score,/,mine,/' score.csv > mine.csv
sslcarma backtest rv.csv --models default,har-d --outside mine.csv > scores.txt
head -n 1288 rv.csv > history.csv  # all but the last day
sslcarma forecast history.csv --save model.json > /dev/null
sslcarma forecast rv.csv --load model.json --save model.json > tomorrow.txt
