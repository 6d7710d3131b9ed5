sslcarma simulate --prices --periods 250 --seed 1 --out prices.csv
sslcarma analyze prices.csv --market nyse --out report.html
sslcarma montecarlo --replications 20 --out study
