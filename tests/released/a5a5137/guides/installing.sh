sslcarma simulate --prices --periods 40 --out prices.csv
sslcarma analyze prices.csv --out report.html
sslcarma montecarlo --replications 10 --out study
sslcarma completions bash > sslcarma.bash
