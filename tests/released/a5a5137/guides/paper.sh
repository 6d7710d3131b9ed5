sslcarma montecarlo --replications 20 --methods qml --step 0.25 --periods 100 --seed 7 --out study
sslcarma simulate --prices --periods 100 --out prices.csv
sslcarma rv prices.csv --market nyse --complete-days > rv.csv
sslcarma compare rv.csv --lengths 10,2,1
