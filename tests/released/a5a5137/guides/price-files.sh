sslcarma simulate --prices --periods 100 --out prices.csv
sslcarma rv prices.csv --market nyse --out rv.csv
head -n 4 rv.csv
sslcarma inspect prices.csv
printf '%s\n' time,close '03/04/2024 10:00,101.5' '03/04/2024 10:05,101.7' '03/04/2024 10:10,101.6' > short.csv
sslcarma rv short.csv || true
sslcarma rv short.csv --date-order dmy --session 10:00-10:10 --window 10m --stamp end
printf '%s\n' date,close 2024-03-29, 2024-04-12,13:00 > days.csv
sslcarma rv prices.csv --market nyse --calendar days.csv --out rv.csv
