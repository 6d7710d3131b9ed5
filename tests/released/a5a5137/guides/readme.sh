sslcarma simulate --prices --periods 250 --out prices.csv    # or a vendor's export, untouched
sslcarma analyze prices.csv --market nyse --out report.html
sslcarma rv prices.csv --market nyse --returns > rv.csv
sslcarma forecast rv.csv --ahead 13
sslcarma backtest rv.csv --models default,har-d
sslcarma fit rv.csv --lengths 10,2,1
