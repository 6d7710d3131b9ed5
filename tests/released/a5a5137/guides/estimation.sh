sslcarma simulate --periods 200 --step 0.25 --out path.csv
sslcarma fit path.csv --save fitted.json --report fit.html
cat > seasons.json <<'END'
{"format": 2, "ar": [0.3], "step": 1,
 "driver": {"kind": "brownian", "lengths": [365.25], "variances": [1500]},
 "harmonics": {"mean": [11, -9, -3], "log_intensity": [0.6, 0]}}
END
sslcarma simulate seasons.json --periods 6 --out temperature.csv
sslcarma fit temperature.csv --period 365.25 --order 1,0 --driver brownian
