import sslcarma

prices = sslcarma.Model.paper().simulate_prices(60)  # or your own frame of bars, indexed by time
print(sslcarma.forecast(sslcarma.rv(prices)))
sslcarma.analyze(prices).save("report.html")
